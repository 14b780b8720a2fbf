package org.attestream.server;

import io.micronaut.context.annotation.Bean;
import io.micronaut.context.annotation.Context;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Requires;
import jakarta.inject.Named;
import javax.sql.DataSource;
import org.attestream.billing.Credits;
import org.attestream.billing.Statements;
import org.attestream.copies.Copies;
import org.attestream.copies.CopyCache;
import org.attestream.copies.CopySettings;
import org.attestream.copies.internal.Permits;
import org.attestream.distribution.Deliveries;
import org.attestream.distribution.Downloads;
import org.attestream.distribution.Feeds;
import org.attestream.distribution.LargeOffers;
import org.attestream.distribution.Licences;
import org.attestream.distribution.Marks;
import org.attestream.distribution.Moves;
import org.attestream.distribution.Offers;
import org.attestream.distribution.Recipes;
import org.attestream.distribution.StoreKeeper;
import org.attestream.distribution.Streams;
import org.attestream.distribution.Transfers;
import org.attestream.distribution.Uploads;
import org.attestream.distribution.Withdrawals;
import org.attestream.http.Capacity;
import org.attestream.ledger.Datasets;
import org.attestream.ledger.FeedHistory;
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
  Recipes recipes(Jdbi jdbi, Ledger ledger, Marks marks, PayloadStore payloads) {
    return new Recipes(ledger, new FeedHistory(jdbi), marks, payloads);
  }

  @Context
  CopyCache copyCache(Jdbi jdbi, PayloadStore payloads, CopySettings settings) {
    return new CopyCache(jdbi, payloads, settings.cacheBytes());
  }

  @Context
  Copies copies(
      Jdbi jdbi,
      PayloadStore payloads,
      CopyCache cache,
      @Named(Permits.MARKING) Permits marking,
      CopySettings settings) {
    return new Copies(jdbi, payloads, cache, marking, settings);
  }

  @Context
  @Bean(preDestroy = "close")
  LargeOffers largeOffers(
      Jdbi jdbi,
      DataSource database,
      Ledger ledger,
      Standings standings,
      Recipes recipes,
      Copies copies) {
    LargeOffers offers = new LargeOffers(jdbi, database, ledger, standings, recipes, copies);
    offers.start();
    return offers;
  }

  @Context
  StoreKeeper storeKeeper(
      Jdbi jdbi,
      Ledger ledger,
      Recipes recipes,
      Copies copies,
      PayloadStore payloads,
      CopySettings settings) {
    return new StoreKeeper(jdbi, ledger, recipes, copies, payloads, settings);
  }

  @Context
  Uploads uploads(PayloadStore payloads, CopyCache cache) {
    return new Uploads(payloads, cache);
  }

  @Context
  Feeds feeds(
      Ledger ledger,
      Datasets datasets,
      Marks marks,
      Recipes recipes,
      Uploads uploads,
      LargeOffers large,
      PayloadStore payloads,
      @Named(Permits.MARKING) Permits marking) {
    return new Feeds(ledger, datasets, marks, recipes, uploads, large, payloads, marking);
  }

  @Context
  Licences licences(Records records, PayloadStore payloads, CopyCache cache) {
    return new Licences(records, payloads, cache.holds());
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
  Streams streams(Ledger ledger, Standings standings, LargeOffers large) {
    return new Streams(ledger, standings, large);
  }

  @Context
  Offers offers(
      Jdbi jdbi,
      Ledger ledger,
      Streams streams,
      Recipes recipes,
      Copies copies,
      LargeOffers large,
      @Named(Permits.MARKING) Permits marking) {
    return new Offers(jdbi, ledger, streams, recipes, copies, large, marking);
  }

  @Context
  Downloads downloads(Jdbi jdbi, Ledger ledger, Recipes recipes, Copies copies) {
    return new Downloads(jdbi, ledger, recipes, copies);
  }

  @Context
  Deliveries deliveries(
      Jdbi jdbi, Ledger ledger, Streams streams, Recipes recipes, LargeOffers large) {
    return new Deliveries(jdbi, ledger, streams, recipes, large);
  }

  @Context
  Transfers transfers(Jdbi jdbi, Ledger ledger) {
    return new Transfers(jdbi, ledger);
  }
}
