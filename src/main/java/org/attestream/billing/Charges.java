package org.attestream.billing;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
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
import org.attestream.record.Consent;
import org.attestream.record.Credit;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Distribution;
import org.attestream.record.Entry;
import org.attestream.record.Money;
import org.attestream.record.Move;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.Terms;
import org.attestream.record.Transfer;
import org.attestream.rules.Succession;
import org.jspecify.annotations.Nullable;

/**
 * The billing rules. They read entries in the log's order, and need only those that a consumer is
 * party to and the preparations that it received, so the server and an auditor get the same
 * statement from the same code. Not thread-safe.
 */
public final class Charges {
  private record Agreed(RecordId id, Terms terms, BigDecimal share) {}

  /** A dataset, and the terms on which it was delivered. */
  private record Source(Agreed agreed, RecordId dataset) {}

  /** What one record was charged, in whichever period. */
  private record Debt(Source source, Address signer, Money price, boolean sale) {
    BigDecimal amount() {
      return sale ? price.value().multiply(source.agreed.share).movePointLeft(2) : price.value();
    }
  }

  /** Of equal shares, the oldest terms win, and of those the oldest dataset. */
  private static final Comparator<Source> BY_SHARE =
      Comparator.<Source, BigDecimal>comparing(source -> source.agreed.share)
          .thenComparing(source -> source.agreed.id, Comparator.reverseOrder())
          .thenComparing(Source::dataset, Comparator.reverseOrder());

  private final BillingPeriod period;
  private final @Nullable Address only;
  private final Map<RecordId, Agreed> terms = new HashMap<>();
  private final Map<RecordId, String> datasetNames = new HashMap<>();

  /** For each delivery and derivative that carries a share, where that comes from. */
  private final Map<RecordId, Source> shares = new HashMap<>();

  private final Map<RecordId, Debt> debts = new HashMap<>();

  /** By former address, oldest first. */
  private final Map<Address, Succession> moves = new LinkedHashMap<>();

  /** Whose each line is stays open until the end, since its signer may yet move. */
  private final List<BillingStatement.Charge> lines = new ArrayList<>();

  /** A null consumer means all. A consumer may be named by any address that it has had. */
  public Charges(BillingPeriod period, @Nullable Address only) {
    this.period = period;
    this.only = only;
  }

  /** Takes the next entry of a log that keeps the rules. */
  public void add(Entry entry) {
    Body body = entry.body();
    // A switch expression, so that a new kind does not compile until it is billed or ruled free.
    Runnable step =
        switch (body.kind()) {
          case TERMS, TERMS_V2 -> () -> agree(entry.id(), (Terms) body);
          case PREPARATION, FOLDER ->
              () -> datasetNames.put(entry.id(), ((Preparation) body).name());
          case DELIVERY, DELIVERY_V2 -> () -> deliver(entry, ((Delivery) body).statement());
          case DERIVATIVE -> () -> derive(entry.id(), ((Derivative) body).statement());
          case DISTRIBUTION -> () -> sell(entry, ((Distribution) body).statement());
          case CREDIT -> () -> credit(entry, (Credit) body);
          case MOVE -> () -> move(Succession.of(entry.id(), (Move) body));
          case GENESIS,
              ANCHOR_TARGET,
              UPGRADE,
              FEED,
              FEED_MARK,
              KEY_EPOCH,
              SUSPENSION,
              REINSTATEMENT,
              CLOSURE,
              WITHDRAWAL,
              SKIP ->
              () -> {};
        };
    step.run();
  }

  /** Whether the delivery or the distribution made a line, in whichever period. */
  public boolean isCharged(RecordId record) {
    return debts.containsKey(record);
  }

  private void agree(RecordId id, Terms next) {
    terms.put(
        id, new Agreed(id, next, new BigDecimal(Objects.requireNonNullElse(next.share(), "0"))));
  }

  private void move(Succession move) {
    moves.put(move.former(), move);
  }

  private Address current(Address party) {
    Address now = party;
    for (Succession move = moves.get(now); move != null; move = moves.get(now)) {
      now = move.successor();
    }
    return now;
  }

  private void deliver(Entry entry, Consent consent) {
    Source source = new Source(requireNonNull(terms.get(consent.terms())), consent.preparation());
    if (source.agreed.share.signum() > 0) {
      shares.put(entry.id(), source);
    }
    Money price = source.agreed.terms.price();
    if (price != null) {
      charge(entry, new Debt(source, consent.consumer(), price, false));
    }
  }

  /** A parent that another party built brings no share: its buyer never signed those terms. */
  private void derive(RecordId id, Report report) {
    Stream.concat(report.used().stream(), Stream.ofNullable(report.parent()))
        .flatMap(used -> Stream.ofNullable(shares.get(used)))
        .filter(source -> current(source.agreed.terms.stream().consumer()).equals(report.creator()))
        .max(BY_SHARE)
        .ifPresent(source -> shares.put(id, source));
  }

  private void sell(Entry entry, Transfer transfer) {
    Source source = shares.get(transfer.derivative());
    Money price = transfer.price();
    if (source != null && price != null) {
      charge(entry, new Debt(source, transfer.creator(), price, true));
    }
  }

  private void charge(Entry entry, Debt debt) {
    debts.put(entry.id(), debt);
    addLine(entry, debt, null);
  }

  /** A credit falls in the period of its own time, so a statement that was sent never changes. */
  private void credit(Entry entry, Credit credit) {
    Debt debt = debts.get(credit.charge());
    if (debt != null) {
      addLine(entry, debt, credit);
    }
  }

  private void addLine(Entry entry, Debt debt, @Nullable Credit credit) {
    if (period.contains(entry.time())) {
      Agreed agreed = debt.source.agreed;
      lines.add(
          new BillingStatement.Charge(
              entry.id(),
              entry.body().kind().base(),
              entry.time(),
              agreed.terms.stream().feed(),
              agreed.id,
              debt.price.amount(),
              debt.sale ? agreed.terms.share() : null,
              Amounts.exact(credit == null ? debt.amount() : debt.amount().negate()),
              debt.price.currency(),
              debt.source.dataset,
              datasetNames.get(debt.source.dataset),
              debt.signer,
              credit == null ? null : credit.charge(),
              credit == null ? null : credit.reason()));
    }
  }

  /** By address: one for each consumer with a line, or for the one that was asked for. */
  public List<BillingStatement> statements() {
    Map<Address, List<BillingStatement.Charge>> byConsumer =
        new TreeMap<>(Comparator.comparing(Address::toString));
    for (BillingStatement.Charge line : lines) {
      byConsumer
          .computeIfAbsent(current(requireNonNull(line.signer())), consumer -> new ArrayList<>())
          .add(line);
    }
    return (only == null ? byConsumer.keySet() : Set.of(current(only)))
        .stream()
            .map(consumer -> statement(consumer, byConsumer.getOrDefault(consumer, List.of())))
            .toList();
  }

  private BillingStatement statement(Address consumer, List<BillingStatement.Charge> charges) {
    Map<String, BigDecimal> sums = new TreeMap<>();
    charges.forEach(
        line -> sums.merge(line.currency(), new BigDecimal(line.amount()), BigDecimal::add));
    List<BillingStatement.Total> totals = new ArrayList<>();
    sums.forEach(
        (currency, sum) ->
            totals.add(
                new BillingStatement.Total(
                    currency, Amounts.exact(sum), Amounts.payable(sum, currency))));
    return new BillingStatement(
        consumer,
        period.from(),
        period.to(),
        List.copyOf(charges),
        List.copyOf(totals),
        moves.values().stream().filter(move -> current(move.former()).equals(consumer)).toList());
  }
}
