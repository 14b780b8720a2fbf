package org.attestream.chain;

/**
 * The chain could not be read: its endpoint is unreachable, behind, or makes no sense. This means
 * "could not check", never a pass and never an accusation. The message never holds the URL.
 */
public sealed class ChainUnavailable extends RuntimeException permits RpcRefusal {
  private static final long serialVersionUID = 1;

  public ChainUnavailable(String message) {
    super(message);
  }

  static ChainUnavailable nonsense(String what) {
    return new ChainUnavailable(
        "the RPC endpoint's answer makes no sense (" + what + "); try again or use another");
  }

  static ChainUnavailable behind(String what) {
    return new ChainUnavailable(
        "the RPC endpoint " + what + "; it may be behind the chain, so try again or use another");
  }
}
