package org.attestream.client;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A call that did not succeed. The message may hold the server's text, control characters too. */
public abstract sealed class ClientException extends RuntimeException
    permits Refused, TermsChanged, Unreachable, Untrustworthy {
  private static final long serialVersionUID = 1L;

  ClientException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
