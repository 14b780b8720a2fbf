package org.attestream.record;

import java.util.Base64;

/** Standard base64 with one spelling for each value, so that no change to a proof goes unseen. */
final class Base64Text {
  private Base64Text() {}

  static String format(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  static byte[] parse(String text, String what) {
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw new Malformed(what + " " + Malformed.quote(text) + " is not base64");
    }
    if (!format(bytes).equals(text)) {
      throw new Malformed(what + " " + Malformed.quote(text) + " is not canonical base64");
    }
    return bytes;
  }

  static Hash hash(String text, String what) {
    byte[] bytes = parse(text, what);
    if (bytes.length != Hash.LENGTH) {
      throw new Malformed(what + " has " + bytes.length + " bytes: expected 32");
    }
    return new Hash(bytes);
  }
}
