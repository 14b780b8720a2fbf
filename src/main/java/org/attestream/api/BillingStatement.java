package org.attestream.api;

import java.util.List;
import java.util.Objects;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.rules.Succession;
import org.jspecify.annotations.Nullable;

/**
 * What one consumer owes for a period. Amounts are exact decimals, written as strings.
 *
 * @param consumer the address that the consumer has now
 * @param from the period's first Unix millisecond; null from the start of the log
 * @param to the first millisecond after the period; null to the end of the log
 * @param totals one for each currency
 * @param moves how the consumer came to its address, oldest first
 */
public record BillingStatement(
    Address consumer,
    @Nullable Long from,
    @Nullable Long to,
    List<Charge> lines,
    List<Total> totals,
    List<Succession> moves) {
  public BillingStatement {
    // A server that knows version 1 alone sends none.
    moves = Objects.requireNonNullElse(moves, List.of());
  }

  /** The statement of a consumer that has never moved. */
  public BillingStatement(
      Address consumer,
      @Nullable Long from,
      @Nullable Long to,
      List<Charge> lines,
      List<Total> totals) {
    this(consumer, from, to, lines, totals, List.of());
  }

  /** Version 1 has no kind for a credit, so there its line has the kind of the one it cancels. */
  public BillingStatement inVersionOne() {
    return new BillingStatement(
        consumer, from, to, lines.stream().map(Charge::inVersionOne).toList(), totals, moves);
  }

  /**
   * One delivery's price, the provider's share of one sale, or the credit of either. A credit
   * repeats the line that it cancels, with its own record and time and the amount negated.
   *
   * @param record the delivery, the distribution or the credit
   * @param kind the record's {@linkplain Kind#base base} kind
   * @param terms the record that sets the price or the share, and {@code feed} is its feed
   * @param price the delivery's or the sale's, as it was signed
   * @param share the percentage of a sale that is owed; null for a delivery
   * @param dataset what was delivered, with its {@code name}; for a sale, the dataset whose terms
   *     set the share. Null only from a server that does not say.
   * @param signer the address that signed for the delivery or the sale; null likewise
   * @param credits the record whose charge a credit cancels, for the given {@code reason}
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
      String currency,
      @Nullable RecordId dataset,
      @Nullable String name,
      @Nullable Address signer,
      @Nullable RecordId credits,
      @Nullable String reason) {
    /** A line from a server that knows version 1 alone. */
    public Charge(
        RecordId record,
        Kind kind,
        long time,
        FeedName feed,
        RecordId terms,
        String price,
        @Nullable String share,
        String amount,
        String currency) {
      this(
          record, kind, time, feed, terms, price, share, amount, currency, null, null, null, null,
          null);
    }

    private Charge inVersionOne() {
      Kind charged = share == null ? Kind.DELIVERY : Kind.DISTRIBUTION;
      return new Charge(
          record, charged, time, feed, terms, price, share, amount, currency, dataset, name, signer,
          credits, reason);
    }
  }

  /**
   * The sum of the lines in one currency. Credits can make it negative.
   *
   * @param payable the amount, rounded half up to the currency's minor unit if it has one
   */
  public record Total(String currency, String amount, String payable) {}
}
