package org.attestream.client;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.attestream.api.Problem;
import org.attestream.record.Malformed;
import org.attestream.record.Money;
import org.attestream.record.Terms;
import org.jspecify.annotations.Nullable;

/**
 * The most that a consumer will pay for one delivery.
 *
 * @param currency null for whichever the terms name; otherwise a price in another one is refused
 */
public record PriceLimit(BigDecimal amount, @Nullable String currency) {
  private static final Pattern FORM =
      Pattern.compile("([0-9]{1,18}(?:\\.[0-9]{1,18})?) *([A-Z]{3}[A-Z0-9]{0,7})?");

  /** Reads {@code 50}, {@code 12.50USD} or {@code 12.50 USD}. */
  public static PriceLimit parse(String text) {
    Matcher parts = FORM.matcher(text.strip().toUpperCase(Locale.ROOT));
    if (!parts.matches()) {
      throw new Malformed(
          Malformed.quote(text)
              + " is not a price limit: write plain digits, and a currency if you like, such as 50"
              + " or 12.50USD");
    }
    return new PriceLimit(new BigDecimal(parts.group(1)), parts.group(2));
  }

  public boolean allows(Terms terms) {
    Money price = terms.price();
    return price == null
        || price.value().signum() == 0
        || (price.value().compareTo(amount) <= 0
            && (currency == null || currency.equals(price.currency())));
  }

  void require(Terms terms) {
    if (!allows(terms)) {
      throw new Refused(
          new Problem(
              "urn:attestream:problem:price-limit",
              "Price limit",
              409,
              "price-limit",
              "a delivery costs %s, and your limit is %s, so nothing was downloaded or signed; raise the limit, or ask the provider for other terms"
                  .formatted(terms.price(), this),
              null,
              null));
    }
  }

  @Override
  public String toString() {
    return amount.toPlainString() + (currency == null ? "" : " " + currency);
  }
}
