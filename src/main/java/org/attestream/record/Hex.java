package org.attestream.record;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;

/** Bytes as {@code 0x} and hex digits: written in lower case, read in either. */
public final class Hex {
  private static final byte[] DIGITS = "0123456789abcdef".getBytes(ISO_8859_1);

  private Hex() {}

  public static String format(byte[] bytes) {
    byte[] text = new byte[2 + 2 * bytes.length];
    text[0] = '0';
    text[1] = 'x';
    for (int i = 0; i < bytes.length; i++) {
      text[2 + 2 * i] = DIGITS[(bytes[i] >> 4) & 15];
      text[3 + 2 * i] = DIGITS[bytes[i] & 15];
    }
    return new String(text, ISO_8859_1);
  }

  /** Reads any whole number of bytes. */
  public static byte[] parse(String text) {
    return parse(text, Math.max(0, text.length() / 2 - 1), "hex data");
  }

  /** Reads exactly {@code length} bytes; {@code what} names the value in the error. */
  public static byte[] parse(String text, int length, String what) {
    boolean wellFormed = text.length() == 2 + 2 * length && text.startsWith("0x");
    for (int i = 2; wellFormed && i < text.length(); i++) {
      wellFormed = HexFormat.isHexDigit(text.charAt(i));
    }
    if (!wellFormed) {
      throw new Malformed(
          "%s is not %s: expected 0x and %d hex digits"
              .formatted(Malformed.quote(text), what, 2 * length));
    }
    byte[] bytes = new byte[length];
    for (int i = 0; i < length; i++) {
      bytes[i] =
          (byte)
              (HexFormat.fromHexDigit(text.charAt(2 + 2 * i)) << 4
                  | HexFormat.fromHexDigit(text.charAt(3 + 2 * i)));
    }
    return bytes;
  }
}
