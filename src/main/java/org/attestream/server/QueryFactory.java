package org.attestream.server;

import io.micronaut.context.annotation.Context;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Requires;
import java.time.Clock;
import org.attestream.anchor.AnchoredReceipts;
import org.attestream.anchor.Anchors;
import org.attestream.anchor.LogAnchoring;
import org.attestream.billing.Statements;
import org.attestream.copies.CopyCache;
import org.attestream.distribution.LargeOffers;
import org.attestream.http.Metrics;
import org.attestream.ledger.Datasets;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Overviews;
import org.attestream.ledger.Records;
import org.attestream.ledger.Standings;
import org.jdbi.v3.core.Jdbi;

/** What reads the log: records, streams, anchors, statements and metrics. */
@Factory
@Requires(bean = Ledger.class)
final class QueryFactory {
  @Context
  Records records(Jdbi jdbi) {
    return new Records(jdbi);
  }

  @Context
  Datasets datasets(Jdbi jdbi) {
    return new Datasets(jdbi);
  }

  @Context
  Standings standings(Jdbi jdbi, Clock clock) {
    return new Standings(jdbi, clock);
  }

  @Context
  Overviews overviews(Jdbi jdbi, Clock clock) {
    return new Overviews(jdbi, clock);
  }

  @Context
  Anchors anchors(Jdbi jdbi) {
    return new Anchors(jdbi);
  }

  @Context
  AnchoredReceipts receipts(Ledger ledger, Anchors anchors) {
    return new AnchoredReceipts(ledger, anchors);
  }

  @Context
  Statements statements(Jdbi jdbi) {
    return new Statements(jdbi);
  }

  @Context
  Metrics metrics(Ledger ledger, LogAnchoring anchoring, CopyCache cache, LargeOffers offers) {
    return new Metrics(ledger, anchoring, cache, offers);
  }
}
