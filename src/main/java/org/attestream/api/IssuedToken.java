package org.attestream.api;

/** A new token. This is the only time that it is shown. */
public record IssuedToken(String token, TokenSummary summary) {
  @Override
  public String toString() {
    return "token " + summary.id();
  }
}
