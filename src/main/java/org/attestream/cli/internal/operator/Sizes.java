package org.attestream.cli.internal.operator;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.attestream.record.Malformed;

/** Sizes as people type them: 65536, 64KiB, 500MB, 16 GiB. */
public final class Sizes {
  private static final Pattern FORM = Pattern.compile("([0-9]{1,18}) *(?:([kmgt])(i?)b|b)?");

  private Sizes() {}

  public static long parse(String text) {
    Matcher parts = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new Malformed(
          Malformed.quote(text)
              + " is not a size: write a whole number of bytes, or one such as 64KiB, 500MB or"
              + " 16GiB");
    }
    long bytes = Long.parseLong(parts.group(1));
    int power = parts.group(2) == null ? 0 : "kmgt".indexOf(parts.group(2)) + 1;
    try {
      for (int i = 0; i < power; i++) {
        bytes = Math.multiplyExact(bytes, parts.group(3).isEmpty() ? 1000 : 1024);
      }
    } catch (ArithmeticException e) {
      throw new Malformed(Malformed.quote(text) + " is too large a size");
    }
    return bytes;
  }

  /** In the largest binary unit that gives a whole number. */
  static String format(long bytes) {
    int power = Math.min(4, Long.numberOfTrailingZeros(bytes) / 10);
    return (bytes >> (10 * power)) + (power == 0 ? "" : "KMGT".charAt(power - 1) + "iB");
  }
}
