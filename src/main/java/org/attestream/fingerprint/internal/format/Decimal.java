package org.attestream.fingerprint.internal.format;

import java.util.stream.IntStream;

/** Reads one cell after another as a number with a decimal point or comma. Not thread-safe. */
public final class Decimal {
  /** The greatest power of ten that a double holds exactly. */
  public static final int MAX_POWER = 22;

  public static final char NO_MARK = ' ';

  private static final int MAX_LENGTH = 100;
  private static final double[] POWERS =
      IntStream.rangeClosed(0, MAX_POWER).mapToDouble(n -> Double.parseDouble("1e" + n)).toArray();

  private double value;
  private int decimals;
  private char mark;
  private boolean mayBeGrouped;

  public static double powerOfTen(int exponent) {
    return POWERS[exponent];
  }

  /** Whether the text is a finite number. Only then do the other methods describe it. */
  public boolean parse(char[] text, int from, int to) {
    if (from == to || to - from > MAX_LENGTH) {
      return false;
    }
    int first = text[from] == '-' || text[from] == '+' ? from + 1 : from;
    int markAt = -1;
    long mantissa = 0;
    int at = first;
    for (; at < to; at++) {
      char c = text[at];
      if (c >= '0' && c <= '9') {
        mantissa = mantissa * 10 + (c - '0');
      } else if ((c == '.' || c == ',') && markAt < 0) {
        markAt = at;
      } else {
        break;
      }
    }
    int digits = at - first - (markAt < 0 ? 0 : 1);
    int exponent = at == to ? 0 : exponent(text, at, to);
    if (digits == 0 || exponent == Integer.MIN_VALUE) {
      return false;
    }
    int scale = (markAt < 0 ? 0 : at - markAt - 1) - exponent;
    mark = markAt < 0 ? NO_MARK : text[markAt];
    decimals = Math.max(0, scale);
    mayBeGrouped =
        markAt > first && markAt - first <= 3 && to - markAt == 4 && at == to && text[first] != '0';
    if (digits <= 15 && scale >= 0 && scale <= MAX_POWER) {
      // Both operands are exact, so the quotient is the correctly rounded value.
      value = (text[from] == '-' ? -mantissa : mantissa) / POWERS[scale];
    } else {
      value = Double.parseDouble(new String(text, from, to - from).replace(',', '.'));
    }
    return Double.isFinite(value);
  }

  /** The exponent that fills the range, or the least int if something else does. */
  private static int exponent(char[] text, int from, int to) {
    if ((text[from] != 'e' && text[from] != 'E') || from + 1 == to) {
      return Integer.MIN_VALUE;
    }
    boolean negative = text[from + 1] == '-';
    int at = negative || text[from + 1] == '+' ? from + 2 : from + 1;
    if (at == to || to - at > 3) {
      return Integer.MIN_VALUE;
    }
    int exponent = 0;
    for (; at < to; at++) {
      if (text[at] < '0' || text[at] > '9') {
        return Integer.MIN_VALUE;
      }
      exponent = exponent * 10 + (text[at] - '0');
    }
    return negative ? -exponent : exponent;
  }

  public double value() {
    return value;
  }

  public int decimals() {
    return decimals;
  }

  /** The point, the comma or {@link #NO_MARK}. */
  public char mark() {
    return mark;
  }

  /** Whether the mark could as well separate thousands, as in 1,234. */
  public boolean mayBeGrouped() {
    return mayBeGrouped;
  }

  /** As the other {@code parse}, ignoring outer spaces. */
  public boolean parse(String text) {
    String core = text.strip();
    return core.length() <= MAX_LENGTH && parse(core.toCharArray(), 0, core.length());
  }

  /** The fewest decimals that spell a value. Double.toString differs between Java versions. */
  public static int fewestDecimals(double value) {
    int decimals = 0;
    while (decimals < MAX_POWER
        && Math.rint(value * POWERS[decimals]) / POWERS[decimals] != value) {
      decimals++;
    }
    return decimals;
  }

  /** The number with the fewest decimals that rounds to a float. */
  static double shortest(float value) {
    for (double power : POWERS) {
      double rounded = Math.rint(value * power) / power;
      if ((float) rounded == value) {
        return rounded;
      }
    }
    return value;
  }
}
