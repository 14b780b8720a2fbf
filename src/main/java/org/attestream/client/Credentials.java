package org.attestream.client;

import org.attestream.record.Malformed;

/** Where a client's bearer token comes from. Thread-safe. */
interface Credentials {
  String token();

  /** Forgets a token that the server turned down, and says whether another can be had. */
  default boolean renew(String refused) {
    return false;
  }

  static Credentials of(String token) {
    if (!isToken(token)) {
      throw new Malformed("not a token: expected one word of printable ASCII");
    }
    return () -> token;
  }

  static boolean isToken(String text) {
    return text.matches("[!-~]{1,4096}");
  }
}
