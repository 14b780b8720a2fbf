package org.attestream.server;

import io.micronaut.context.annotation.Context;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Requires;
import jakarta.inject.Named;
import org.attestream.billing.Credits;
import org.attestream.billing.Statements;
import org.attestream.distribution.Deliveries;
import org.attestream.distribution.Feeds;
import org.attestream.distribution.Licences;
import org.attestream.distribution.Marks;
import org.attestream.distribution.Moves;
import org.attestream.distribution.Streams;
import org.attestream.distribution.Transfers;
import org.attestream.distribution.Withdrawals;
import org.attestream.distribution.internal.Permits;
import org.attestream.http.Capacity;
import org.attestream.ledger.Datasets;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Records;
import org.attestream.ledger.Standings;
import org.attestream.payload.PayloadStore;
import org.jdbi.v3.core.Jdbi;

/** Feeds, streams, sealed delivery and transfers. */
@Factory
@Requires(bean = Ledger.class)
final class DistributionFactory {
  @Context
  @Named(Permits.MARKING)
  Permits marking(Capacity capacity) {
    return new Permits(
        Permits.MARKING, capacity.marking(), capacity.waiting(), capacity.patience());
  }

  @Context
  Marks marks(Ledger ledger, Secrets secrets) {
    return new Marks(ledger, secrets.fingerprint());
  }

  @Context
  Feeds feeds(
      Ledger ledger,
      Datasets datasets,
      Marks marks,
      PayloadStore payloads,
      @Named(Permits.MARKING) Permits marking) {
    return new Feeds(ledger, datasets, marks, payloads, marking);
  }

  @Context
  Licences licences(Records records, PayloadStore payloads) {
    return new Licences(records, payloads);
  }

  @Context
  Moves moves(Ledger ledger, Records records) {
    return new Moves(ledger, records);
  }

  @Context
  Credits credits(Ledger ledger, Statements statements) {
    return new Credits(ledger, statements);
  }

  @Context
  Withdrawals withdrawals(Ledger ledger, Datasets datasets, Credits credits) {
    return new Withdrawals(ledger, datasets, credits);
  }

  @Context
  Streams streams(Ledger ledger, Standings standings) {
    return new Streams(ledger, standings);
  }

  @Context
  Deliveries deliveries(
      Jdbi jdbi,
      Ledger ledger,
      Feeds feeds,
      Streams streams,
      PayloadStore payloads,
      @Named(Permits.MARKING) Permits marking) {
    return new Deliveries(jdbi, ledger, feeds, streams, payloads, marking);
  }

  @Context
  Transfers transfers(Jdbi jdbi, Ledger ledger) {
    return new Transfers(jdbi, ledger);
  }
}
