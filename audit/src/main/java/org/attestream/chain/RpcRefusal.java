package org.attestream.chain;

import java.util.regex.Pattern;

/** The endpoint understood a request and answered with a JSON-RPC error. */
public final class RpcRefusal extends ChainUnavailable {
  private static final long serialVersionUID = 1;

  private final int code;
  private final String reason;

  RpcRefusal(String method, int code, String reason) {
    super("the RPC endpoint refused " + method + ": " + reason);
    this.code = code;
    this.reason = reason;
  }

  public int code() {
    return code;
  }

  /** Nodes share few error codes, so some errors are known only by their words. */
  public boolean says(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE).matcher(reason).find();
  }
}
