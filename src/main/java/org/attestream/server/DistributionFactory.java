package org.attestream.server;

import io.micronaut.context.annotation.Context;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Requires;
import jakarta.inject.Named;
import org.attestream.distribution.Deliveries;
import org.attestream.distribution.Feeds;
import org.attestream.distribution.Streams;
import org.attestream.distribution.Transfers;
import org.attestream.distribution.internal.Permits;
import org.attestream.http.Capacity;
import org.attestream.ledger.Ledger;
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
  Feeds feeds(
      Ledger ledger,
      PayloadStore payloads,
      Secrets secrets,
      @Named(Permits.MARKING) Permits marking) {
    return new Feeds(ledger, payloads, secrets.fingerprint(), marking);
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
