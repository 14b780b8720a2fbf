package org.attestream.anchor;

/** Anchoring did not succeed. The message names the cause, and never the RPC URL. */
public final class AnchorFailed extends RuntimeException {
  private static final long serialVersionUID = 1;

  AnchorFailed(String message) {
    super(message);
  }

  AnchorFailed(RuntimeException cause) {
    super(cause.getMessage(), cause);
  }
}
