package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An exact amount, kept as it was signed, and its currency. */
public record Money(String amount, String currency) {
  /** ISO 4217's code for an amount that names no currency. */
  public static final String NO_CURRENCY = "XXX";

  private static final Pattern AMOUNT = Pattern.compile("(0|[1-9][0-9]{0,17})(\\.[0-9]{1,18})?");
  private static final Pattern CURRENCY = Pattern.compile("[A-Z][A-Z0-9]{2,9}");

  public Money {
    decimal(amount, "a price");
    if (!CURRENCY.matcher(currency).matches()) {
      throw new Malformed(
          Malformed.quote(currency) + " is not a currency: use a code in capitals, such as USD");
    }
  }

  static BigDecimal decimal(String text, String what) {
    if (!AMOUNT.matcher(text).matches()) {
      throw new Malformed(
          Malformed.quote(text)
              + " is not "
              + what
              + ": write plain digits with a decimal point, such as 12.50");
    }
    return new BigDecimal(text);
  }

  /** Reads {@code price} and {@code currency}: both, or neither. EIP-712 spells none as "". */
  static @Nullable Money read(Fields fields) {
    String amount = fields.has("price") ? fields.text("price") : "";
    String currency = fields.has("currency") ? fields.text("currency") : "";
    if (amount.isEmpty() != currency.isEmpty()) {
      throw new Malformed("a price and a currency go together: give both or neither");
    }
    return amount.isEmpty() ? null : new Money(amount, currency);
  }

  static ObjectNode write(@Nullable Money price, ObjectNode json) {
    return json.put("price", price == null ? null : price.amount)
        .put("currency", price == null ? null : price.currency);
  }

  public BigDecimal value() {
    return new BigDecimal(amount);
  }

  @Override
  public String toString() {
    return amount + " " + currency;
  }
}
