package org.attestream.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.attestream.ledger.Database;
import org.attestream.ledger.Ledger;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Early;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Money;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.SealKey;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.jspecify.annotations.Nullable;

/**
 * A long log of a daily feed: each day one dataset, and for each consumer a delivery and a report.
 * It goes through the ledger with every check, but not through HTTP, and its files are not stored.
 * The last day's deliveries are not reported.
 */
final class History {
  static final FeedName FEED = new FeedName("daily");

  /** A consumer and where its stream stands. */
  static final class Subscriber {
    final SigningKey key = SigningKey.random();
    @Nullable RecordId terms;
    @Nullable RecordId delivery;
    @Nullable RecordId model;
  }

  private final Ledger ledger;
  private final List<Subscriber> subscribers;
  private final ExecutorService threads = Executors.newFixedThreadPool(256);

  private History(Ledger ledger, int consumers) {
    this.ledger = ledger;
    this.subscribers = Stream.generate(Subscriber::new).limit(consumers).toList();
  }

  /** Starts the site's server on a log of about this size. */
  static List<Subscriber> write(Site site, int consumers, int entries) throws IOException {
    site.start();
    try (Database database = Database.open(site.database.ownerUrl(), site.database.serverUrl());
        Ledger ledger = Ledger.open(database.jdbi(), site.identity(), Clock.systemUTC())) {
      History history = new History(ledger, consumers);
      try {
        history.run(entries / (2 * consumers));
      } finally {
        history.threads.shutdownNow();
      }
      return history.subscribers;
    }
  }

  /** A file's hash that can be computed again from what it is about. */
  static Hash hash(String what, RecordId record, Address holder) {
    return Hash.sha256((what + record + holder).getBytes(UTF_8));
  }

  private void run(int days) {
    append(new Feed(FEED, Masters.mark("{\"type\":\"opaque\"}").toJson()));
    forAll(
        one ->
            one.terms =
                append(
                    new Terms(
                        new StreamKey(FEED, one.key.address()),
                        Duration.ofDays(1),
                        Early.HOLD,
                        new Money("12.50", "USD"),
                        "10")));
    for (int day = 1; day <= days; day++) {
      RecordId dataset =
          append(
              new Preparation(
                  FEED,
                  "day-" + day + ".csv",
                  1024,
                  new Hash(Nonce.random().bytes()),
                  Nonce.random()));
      forAll(one -> deliver(one, dataset));
      if (day < days) {
        forAll(this::report);
      }
    }
  }

  private void deliver(Subscriber one, RecordId dataset) {
    Address consumer = one.key.address();
    Consent consent =
        new Consent(
            ledger.provider(),
            consumer,
            hash("copy", dataset, consumer),
            hash("sealed", dataset, consumer),
            dataset,
            one.terms,
            Nonce.random());
    one.delivery =
        append(
            new Delivery(
                FEED,
                one.delivery,
                SealKey.random(),
                consent,
                one.key.sign(consent.digest(ledger.domain()))));
  }

  private void report(Subscriber one) {
    Report report =
        new Report(
            one.key.address(),
            hash("model", one.delivery, one.key.address()),
            List.of(one.delivery),
            one.model,
            Nonce.random());
    one.model = append(new Derivative(report, one.key.sign(report.digest(ledger.domain()))));
  }

  private RecordId append(Body body) {
    return ledger.append(body).receipt().id();
  }

  private void forAll(Consumer<Subscriber> step) {
    subscribers.stream()
        .map(one -> CompletableFuture.runAsync(() -> step.accept(one), threads))
        .toList()
        .forEach(CompletableFuture::join);
  }
}
