package org.attestream.billing;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Currency;

/** How amounts are written, and the one place where they are rounded. */
final class Amounts {
  private Amounts() {}

  /** Every digit, and at least two after the point. */
  static String exact(BigDecimal amount) {
    BigDecimal shortest = amount.stripTrailingZeros();
    return shortest.setScale(Math.max(2, shortest.scale())).toPlainString();
  }

  /**
   * Rounded half up to the ISO 4217 minor unit. A currency without one, such as ETH, stays exact.
   */
  static String payable(BigDecimal amount, String currency) {
    int digits;
    try {
      digits = Currency.getInstance(currency).getDefaultFractionDigits();
    } catch (IllegalArgumentException notIso) {
      digits = -1;
    }
    return digits < 0
        ? exact(amount)
        : amount.setScale(digits, RoundingMode.HALF_UP).toPlainString();
  }
}
