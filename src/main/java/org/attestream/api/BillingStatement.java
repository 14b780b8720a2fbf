package org.attestream.api;

import java.util.List;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * What one consumer owes for a period. Amounts are exact decimals, written as strings.
 *
 * @param from the period's first Unix millisecond; null from the start of the log
 * @param to the first millisecond after the period; null to the end of the log
 * @param totals one for each currency
 */
public record BillingStatement(
    Address consumer,
    @Nullable Long from,
    @Nullable Long to,
    List<Charge> lines,
    List<Total> totals) {
  /**
   * One delivery's price, or the provider's share of one sale.
   *
   * @param record the delivery or the distribution
   * @param terms the record that sets the price or the share, and {@code feed} is its feed
   * @param price the delivery's or the sale's, as it was signed
   * @param share the percentage of a sale that is owed; null for a delivery
   */
  public record Charge(
      RecordId record,
      Kind kind,
      long time,
      FeedName feed,
      RecordId terms,
      String price,
      @Nullable String share,
      String amount,
      String currency) {}

  /**
   * The sum of the lines in one currency.
   *
   * @param payable the amount, rounded half up to the currency's minor unit if it has one
   */
  public record Total(String currency, String amount, String payable) {}
}
