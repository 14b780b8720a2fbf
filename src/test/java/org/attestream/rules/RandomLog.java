package org.attestream.rules;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Closure;
import org.attestream.record.Credit;
import org.attestream.record.Early;
import org.attestream.record.Feed;
import org.attestream.record.FeedMark;
import org.attestream.record.FeedName;
import org.attestream.record.Json;
import org.attestream.record.KeyEpoch;
import org.attestream.record.Kind;
import org.attestream.record.Money;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Reinstatement;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.attestream.record.Upgrade;
import org.attestream.record.Withdrawal;

/**
 * Grows an honest log by trying seeded random operations, of which the rules keep the valid ones.
 * Windows and pauses are a few whole seconds, so that exact deadlines are met often.
 */
public final class RandomLog {
  public static final List<FeedName> FEEDS = List.of(new FeedName("ships"), new FeedName("maps"));
  public static final List<StreamKey> STREAMS =
      FEEDS.stream()
          .flatMap(
              feed -> MemoryLog.PARTIES.stream().map(key -> new StreamKey(feed, key.address())))
          .toList();

  private final MemoryLog log = new MemoryLog();
  private final Random random;

  /** The size at which the log is upgraded. */
  private final int upgradeAt;

  /** A log that stays at version 1. */
  public RandomLog(long seed) {
    this(seed, Integer.MAX_VALUE);
  }

  /** A log that is upgraded once it has this many entries, and then holds every kind. */
  public RandomLog(long seed, int upgradeAt) {
    this.upgradeAt = upgradeAt;
    random = new Random(seed);
    FEEDS.forEach(log::createFeed);
  }

  /** An honest log of exactly {@code size} entries, which must be three or more. */
  public static MemoryLog generate(long seed, int size) {
    return generate(seed, size, Integer.MAX_VALUE);
  }

  /** The same, with the upgrade at the given index. */
  public static MemoryLog generate(long seed, int size, int upgradeAt) {
    RandomLog generator = new RandomLog(seed, upgradeAt);
    for (int count = generator.log.entries().size(); count < size; ) {
      try {
        generator.log.append(generator.propose());
        count++;
      } catch (Refusal invalid) {
        generator.log.advance(1000);
      }
    }
    return generator.log;
  }

  public MemoryLog log() {
    return log;
  }

  /** Perhaps moves the clock, and returns a well-signed body that the rules may yet refuse. */
  public Body propose() {
    log.advance(random.nextInt(3) == 0 ? 1000 : 0);
    StreamKey key = stream();
    if (!upgraded() && log.entries().size() >= upgradeAt) {
      return new Upgrade(2);
    }
    if (upgraded() && random.nextInt(5) == 0) {
      Optional<Body> body = ofVersionTwo(key);
      if (body.isPresent()) {
        return body.get();
      }
    }
    int roll = random.nextInt(100);
    if (roll < 10) {
      return terms(key);
    } else if (roll < 12) {
      return new Closure(key);
    } else if (roll < 13) {
      return new Suspension(key, null);
    } else if (roll < 21) {
      return new Reinstatement(key);
    }
    Optional<Body> body =
        roll < 60 ? delivery(key) : roll < 92 ? report(key.consumer()) : transfer(key.consumer());
    return body.orElseGet(
        () ->
            new Preparation(
                key.feed(), "data.bin", random.nextInt(9999), log.freshHash(), log.freshNonce()));
  }

  private boolean upgraded() {
    return log.state().upgraded().isPresent();
  }

  /** Mostly under its consumer's present address, and now and then under a retired one. */
  private StreamKey stream() {
    StreamKey first = pick(STREAMS).orElseThrow();
    return upgraded() && random.nextInt(20) > 0
        ? new StreamKey(first.feed(), log.state().current(first.consumer()))
        : first;
  }

  private Optional<Body> ofVersionTwo(StreamKey key) {
    int roll = random.nextInt(100);
    if (roll < 25) {
      return Optional.of(termsOfVersionTwo(key));
    } else if (roll < 43) {
      return recent(datasets(key.feed())).map(id -> new Withdrawal(key.feed(), id, reason()));
    } else if (roll < 58) {
      Kind kind = random.nextBoolean() ? Kind.DELIVERY : Kind.DISTRIBUTION;
      return pick(log.state().facts(kind))
          .map(fact -> new Credit(Rules.debtor(log.state(), fact.id()), fact.id(), reason()));
    } else if (roll < 73) {
      return dataset(key).map(dataset -> log.skip(key.consumer(), dataset));
    } else if (roll < 80) {
      return Optional.of(new KeyEpoch(key));
    } else if (roll < 86) {
      String type = random.nextBoolean() ? "opaque" : "document";
      return Optional.of(
          new FeedMark(new Feed(key.feed(), Json.object().put("type", type).put("version", 1))));
    } else if (roll < 93) {
      return Optional.of(
          new Preparation(key.feed(), "shards", 9999, log.freshHash(), log.freshNonce(), 3L));
    }
    return pick(MemoryLog.SPARES)
        .map(SigningKey::address)
        .filter(successor -> !successor.equals(key.consumer()))
        .map(successor -> log.move(key.consumer(), successor, random.nextBoolean()));
  }

  private String reason() {
    return random.nextBoolean() ? "published by mistake" : null;
  }

  private List<RecordId> datasets(FeedName feed) {
    return log.state().facts(Kind.PREPARATION).stream()
        .filter(fact -> feed.equals(fact.feed()))
        .map(Fact::id)
        .toList();
  }

  private Optional<RecordId> recent(List<RecordId> ids) {
    return pick(ids.subList(Math.max(0, ids.size() - 4), ids.size()));
  }

  /** The stream's next dataset, and in an upgraded log now and then another. */
  private Optional<RecordId> dataset(StreamKey key) {
    return upgraded() && random.nextInt(6) == 0 ? pick(datasets(key.feed())) : log.next(key);
  }

  private Terms termsOfVersionTwo(StreamKey key) {
    Terms plain = terms(key);
    RecordId from =
        random.nextInt(3) == 0 ? Terms.FIRST : recent(datasets(key.feed())).orElse(null);
    return new Terms(
        key,
        plain.window(),
        plain.early(),
        plain.price(),
        plain.share(),
        random.nextBoolean() ? MemoryLog.LICENCE : null,
        random.nextBoolean() ? from : null,
        random.nextInt(3) == 0 ? log.now() + 1000L * random.nextInt(20) : null);
  }

  private Terms terms(StreamKey key) {
    boolean priced = random.nextBoolean();
    return new Terms(
        key,
        Duration.ofSeconds(1 + random.nextInt(30)),
        random.nextBoolean() ? Early.HOLD : Early.ALLOW,
        priced ? new Money("12.50", "USD") : null,
        priced ? "10" : null);
  }

  private Optional<Body> delivery(StreamKey key) {
    Optional<Owed> missed =
        log.state().stream(key).map(StreamState::owed).filter(owed -> owed.overdue(log.now()));
    if (missed.isPresent() && random.nextBoolean()) {
      return Optional.of(new Suspension(key, missed.get().delivery()));
    }
    return dataset(key)
        .map(
            dataset ->
                upgraded() && random.nextInt(4) == 0
                    ? log.delivery(key, log.consent(key, dataset))
                    : log.delivery(key, dataset));
  }

  private Optional<Body> report(Address creator) {
    List<RecordId> held =
        log.state().facts(Kind.DELIVERY).stream()
            .filter(fact -> log.state().addresses(creator).contains(fact.holder()))
            .map(Fact::id)
            .toList();
    List<RecordId> recent = held.subList(Math.max(0, held.size() - 4), held.size());
    RecordId[] used =
        Stream.of(pick(recent), pick(recent))
            .limit(1 + random.nextInt(2))
            .flatMap(Optional::stream)
            .distinct()
            .toArray(RecordId[]::new);
    RecordId parent =
        random.nextInt(4) > 0
            ? null
            : pick(log.state().facts(Kind.DERIVATIVE)).map(Fact::id).orElse(null);
    return used.length == 0 ? Optional.empty() : Optional.of(log.report(creator, parent, used));
  }

  private Optional<Body> transfer(Address recipient) {
    Money price = random.nextBoolean() ? new Money("100", "USD") : null;
    return pick(log.state().facts(Kind.DERIVATIVE))
        .filter(fact -> !log.state().current(fact.holder()).equals(recipient))
        .map(fact -> log.transfer(fact.id(), recipient, price));
  }

  private <T> Optional<T> pick(List<T> values) {
    return values.isEmpty()
        ? Optional.empty()
        : Optional.of(values.get(random.nextInt(values.size())));
  }
}
