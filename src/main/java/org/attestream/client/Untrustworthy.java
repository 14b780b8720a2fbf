package org.attestream.client;

/** The server's answer contradicts the trust file, the request or itself. */
public sealed class Untrustworthy extends ClientException permits Diverged {
  private static final long serialVersionUID = 1L;

  Untrustworthy(String message) {
    super(message, null);
  }

  static void unless(boolean holds, String message) {
    if (!holds) {
      throw new Untrustworthy(message);
    }
  }

  static void unlessEqual(String what, Object expected, Object found) {
    unless(expected.equals(found), what + " is wrong: expected " + expected + ", found " + found);
  }
}
