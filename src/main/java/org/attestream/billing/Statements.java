package org.attestream.billing;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.attestream.api.BillingPeriod;
import org.attestream.api.BillingStatement;
import org.attestream.api.Page;
import org.attestream.ledger.Paging;
import org.attestream.ledger.internal.StoredState;
import org.attestream.record.Address;
import org.attestream.record.Entry;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;
import org.jspecify.annotations.Nullable;

/** Statements from the server's database. Thread-safe. */
public final class Statements {
  private static final int ENTRIES_AT_ONCE = 1_000;

  private final Jdbi jdbi;

  public Statements(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  /**
   * By address, the consumers with a charge in the period. One that is named always gets its
   * statement.
   */
  public Page<BillingStatement> page(
      @Nullable Address consumer, BillingPeriod period, Paging paging) {
    if (consumer != null) {
      return new Page<>(List.of(of(consumer, period)), null);
    }
    List<BillingStatement> found = new ArrayList<>();
    Optional<Address> next =
        after(paging.after() == null ? new byte[0] : Address.parse(paging.after()).bytes());
    while (next.isPresent() && found.size() < paging.rows()) {
      BillingStatement statement = of(next.get(), period);
      // A retired address gives its successor's statement, which has its own place in the list.
      if (!statement.lines().isEmpty() && statement.consumer().equals(next.get())) {
        found.add(statement);
      }
      next = after(next.get().bytes());
    }
    return Page.of(found, paging.limit(), BillingStatement::consumer);
  }

  private Optional<Address> after(byte[] consumer) {
    return jdbi.withHandle(
        sql ->
            sql.createQuery(
                    "SELECT consumer FROM streams WHERE consumer > ? ORDER BY consumer LIMIT 1")
                .bind(0, consumer)
                .mapTo(Address.class)
                .findOne());
  }

  private BillingStatement of(Address consumer, BillingPeriod period) {
    return charges(consumer, period).statements().get(0);
  }

  /** One snapshot, so that it sees the log at one size. The transaction lets its rows stream. */
  Charges charges(Address consumer, BillingPeriod period) {
    Charges charges = new Charges(period, consumer);
    jdbi.useTransaction(
        TransactionIsolationLevel.REPEATABLE_READ,
        sql ->
            sql.createQuery(
                    """
                    WITH own AS (
                      SELECT id, kind, link FROM unnest(addresses_of(:consumer)) AS party, LATERAL (
                        SELECT * FROM records
                        WHERE holder = party AND kind IN ('terms', 'delivery', 'derivative', 'credit') OR sender = party
                        OFFSET 0) r
                      WHERE time < :to OR kind = 'move')
                    SELECT e.bytes
                    FROM (SELECT id FROM own UNION SELECT link FROM own WHERE kind = 'delivery' ORDER BY id) r,
                         LATERAL (SELECT bytes FROM entries WHERE id = r.id LIMIT 1) e
                    ORDER BY r.id
                    """)
                .bind("consumer", new StoredState(sql).current(consumer))
                .bind("to", Objects.requireNonNullElse(period.to(), Long.MAX_VALUE).longValue())
                .setFetchSize(ENTRIES_AT_ONCE)
                .mapTo(Entry.class)
                .forEach(charges::add));
    return charges;
  }
}
