package org.attestream.rules;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Closure;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Kind;
import org.attestream.record.Money;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Reinstatement;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;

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

  public RandomLog(long seed) {
    random = new Random(seed);
    FEEDS.forEach(log::createFeed);
  }

  /** An honest log of exactly {@code size} entries, which must be three or more. */
  public static MemoryLog generate(long seed, int size) {
    RandomLog generator = new RandomLog(seed);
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
    StreamKey key = pick(STREAMS).orElseThrow();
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
    return log.next(key).map(dataset -> log.delivery(key, dataset));
  }

  private Optional<Body> report(Address creator) {
    List<RecordId> held =
        log.state().facts(Kind.DELIVERY).stream()
            .filter(fact -> fact.holder().equals(creator))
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
        .filter(fact -> !fact.holder().equals(recipient))
        .map(fact -> log.transfer(fact.id(), recipient, price));
  }

  private <T> Optional<T> pick(List<T> values) {
    return values.isEmpty()
        ? Optional.empty()
        : Optional.of(values.get(random.nextInt(values.size())));
  }
}
