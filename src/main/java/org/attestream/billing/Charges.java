package org.attestream.billing;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.attestream.api.BillingPeriod;
import org.attestream.api.BillingStatement;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Distribution;
import org.attestream.record.Entry;
import org.attestream.record.Money;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.record.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * The billing rules. They read entries in the log's order, and need only those that a consumer is
 * party to, so the server and an auditor get the same statement from the same code. Not
 * thread-safe.
 */
public final class Charges {
  private record Agreed(RecordId id, Terms terms, BigDecimal share) {}

  /** Of equal shares, the oldest terms win. */
  private static final Comparator<Agreed> BY_SHARE =
      Comparator.comparing(Agreed::share).thenComparing(Agreed::id, Comparator.reverseOrder());

  private final BillingPeriod period;
  private final @Nullable Address only;
  private final Map<RecordId, Agreed> terms = new HashMap<>();

  /** For each delivery and derivative that carries a share, the terms that set it. */
  private final Map<RecordId, Agreed> shares = new HashMap<>();

  private final Map<Address, List<BillingStatement.Charge>> lines =
      new TreeMap<>(Comparator.comparing(Address::toString));

  /** A null consumer means all. */
  public Charges(BillingPeriod period, @Nullable Address only) {
    this.period = period;
    this.only = only;
  }

  /** Takes the next entry of a log that keeps the rules. */
  public void add(Entry entry) {
    Body body = entry.body();
    if (body instanceof Terms next && wanted(next.stream().consumer())) {
      terms.put(
          entry.id(),
          new Agreed(
              entry.id(), next, new BigDecimal(Objects.requireNonNullElse(next.share(), "0"))));
    } else if (body instanceof Delivery delivery && wanted(delivery.statement().consumer())) {
      deliver(entry, Objects.requireNonNull(terms.get(delivery.statement().terms())));
    } else if (body instanceof Derivative derivative) {
      derive(entry.id(), derivative.statement());
    } else if (body instanceof Distribution distribution) {
      sell(entry, distribution.statement());
    }
  }

  private boolean wanted(Address consumer) {
    return only == null || only.equals(consumer);
  }

  private void deliver(Entry entry, Agreed agreed) {
    if (agreed.share.signum() > 0) {
      shares.put(entry.id(), agreed);
    }
    Money price = agreed.terms.price();
    if (price != null) {
      charge(entry, agreed, price, null, price.value());
    }
  }

  /** A parent that another party built brings no share: its buyer never signed those terms. */
  private void derive(RecordId id, Report report) {
    Stream.concat(report.used().stream(), Stream.ofNullable(report.parent()))
        .flatMap(source -> Stream.ofNullable(shares.get(source)))
        .filter(agreed -> agreed.terms.stream().consumer().equals(report.creator()))
        .max(BY_SHARE)
        .ifPresent(agreed -> shares.put(id, agreed));
  }

  private void sell(Entry entry, Transfer transfer) {
    Agreed agreed = shares.get(transfer.derivative());
    Money price = transfer.price();
    if (agreed != null && price != null) {
      charge(
          entry,
          agreed,
          price,
          agreed.terms.share(),
          price.value().multiply(agreed.share).movePointLeft(2));
    }
  }

  private void charge(
      Entry entry, Agreed agreed, Money price, @Nullable String share, BigDecimal amount) {
    if (period.contains(entry.time())) {
      StreamKey stream = agreed.terms.stream();
      lines
          .computeIfAbsent(stream.consumer(), consumer -> new ArrayList<>())
          .add(
              new BillingStatement.Charge(
                  entry.id(),
                  entry.body().kind(),
                  entry.time(),
                  stream.feed(),
                  agreed.id,
                  price.amount(),
                  share,
                  Amounts.exact(amount),
                  price.currency()));
    }
  }

  /** By address: one for each consumer with a charge, or for the one that was asked for. */
  public List<BillingStatement> statements() {
    return (only == null ? lines.keySet() : Set.of(only)).stream().map(this::statement).toList();
  }

  private BillingStatement statement(Address consumer) {
    List<BillingStatement.Charge> charges = List.copyOf(lines.getOrDefault(consumer, List.of()));
    Map<String, BigDecimal> sums = new TreeMap<>();
    charges.forEach(
        line -> sums.merge(line.currency(), new BigDecimal(line.amount()), BigDecimal::add));
    List<BillingStatement.Total> totals = new ArrayList<>();
    sums.forEach(
        (currency, sum) ->
            totals.add(
                new BillingStatement.Total(
                    currency, Amounts.exact(sum), Amounts.payable(sum, currency))));
    return new BillingStatement(consumer, period.from(), period.to(), charges, List.copyOf(totals));
  }
}
