package org.attestream.server;

import io.micronaut.context.annotation.Context;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Requires;
import jakarta.inject.Named;
import org.attestream.anchor.AnchoredReceipts;
import org.attestream.copies.Copies;
import org.attestream.copies.internal.Permits;
import org.attestream.distribution.Feeds;
import org.attestream.distribution.Recipes;
import org.attestream.http.Capacity;
import org.attestream.ledger.FeedHistory;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Records;
import org.attestream.payload.PayloadStore;
import org.attestream.tracing.Prosecutor;
import org.attestream.tracing.SignedCopies;
import org.attestream.tracing.Tracer;
import org.jdbi.v3.core.Jdbi;

/** Traces and evidence. */
@Factory
@Requires(bean = Ledger.class)
final class TracingFactory {
  @Context
  @Named(Permits.TRACING)
  Permits tracing(Capacity capacity) {
    return new Permits(
        Permits.TRACING, capacity.tracing(), capacity.waiting(), capacity.patience());
  }

  @Context
  FeedHistory history(Jdbi jdbi) {
    return new FeedHistory(jdbi);
  }

  @Context
  Tracer tracer(
      Ledger ledger,
      Feeds feeds,
      Recipes recipes,
      Records records,
      FeedHistory history,
      PayloadStore payloads,
      AnchoredReceipts receipts) {
    return new Tracer(ledger, feeds, recipes, records, history, payloads, receipts::of);
  }

  @Context
  Prosecutor prosecutor(
      Tracer tracer,
      Ledger ledger,
      Feeds feeds,
      Recipes recipes,
      Copies copies,
      FeedHistory history,
      PayloadStore payloads,
      AnchoredReceipts receipts) {
    return new Prosecutor(
        tracer,
        ledger,
        feeds,
        recipes,
        new SignedCopies(recipes, copies, payloads),
        history,
        payloads,
        receipts::of);
  }
}
