package org.attestream.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Closure;
import org.attestream.record.Consent;
import org.attestream.record.Credit;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Kind;
import org.attestream.record.Move;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Skip;
import org.attestream.record.StreamChange;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.attestream.record.Withdrawal;
import org.junit.jupiter.api.Test;

/** The rules' running state against a reading of the whole history that keeps none. */
class UpgradedLogPropertyTest {
  private static final String ADMIT = "admit";

  @Test
  void theGateAndTheNextDatasetAgreeWithANaiveReplay() {
    Set<String> seen = new HashSet<>();
    for (int seed = 0; seed < 8; seed++) {
      RandomLog generator = new RandomLog(seed, 10 * seed + 3);
      MemoryLog log = generator.log();
      for (int step = 0; step < 400; step++) {
        String where = "seed " + seed + ", step " + step;
        Body body = generator.propose();
        Optional<Boolean> expected = new History(log.entries()).admits(body, log.now());
        List<Object> before = log.state().snapshot();
        boolean admitted = true;
        try {
          log.append(body);
        } catch (Refusal refusal) {
          admitted = false;
          seen.add(refusal.code().toString());
          assertThat(log.state().snapshot()).as(where).isEqualTo(before);
        }
        if (expected.isPresent()) {
          assertThat(admitted).as("%s: %s", where, body).isEqualTo(expected.get());
        }
        History history = new History(log.entries());
        for (StreamKey first : RandomLog.STREAMS) {
          StreamKey key = new StreamKey(first.feed(), history.current(first.consumer()));
          String found =
              log.state().stream(key)
                  .map(s -> Gate.refusal(s, log.now()).map(r -> verdict(r)).orElse(ADMIT))
                  .orElse("unknown-stream");
          assertThat(found).as("%s, %s", where, key).isEqualTo(history.gate(key, log.now()));
          assertThat(log.next(key)).as("%s, %s", where, key).isEqualTo(history.next(key));
        }
      }
    }
    assertThat(seen)
        .contains(
            "stream-ended",
            "key-retired",
            "client-too-old",
            "stale-offer",
            "bad-link",
            "no-change",
            "window-missed",
            "report-owed");
  }

  @Test
  void aGeneratedLogHoldsEveryKindAndEachEntryIsReadBack() {
    List<Entry> entries = RandomLog.generate(1, 500, 60).entries();

    assertThat(entries)
        .map(entry -> entry.body().kind())
        .containsAll(EnumSet.complementOf(EnumSet.of(Kind.ANCHOR_TARGET)));
    for (Entry entry : entries) {
      assertThat(Entry.parse(entry.bytes()).body()).isEqualTo(entry.body());
      assertThat(entry.endorsements(MemoryLog.DOMAIN, MemoryLog.PROVIDER.address()))
          .allMatch(signed -> signed.problem().isEmpty());
    }
  }

  private static String verdict(Refusal refusal) {
    boolean forSilence = refusal.code() == Code.WINDOW_MISSED || refusal.code() == Code.REPORT_OWED;
    return refusal.code() + (forSilence ? " " + refusal.owed().orElseThrow().delivery() : "");
  }

  /** Answers each question by reading all entries again. */
  private static final class History {
    private final List<Entry> entries;
    private final Map<Address, Address> moves = new HashMap<>();

    History(List<Entry> entries) {
      this.entries = entries;
      bodies(Move.class)
          .forEach(move -> moves.put(move.statement().former(), move.statement().successor()));
    }

    private <T> Stream<T> bodies(Class<T> kind) {
      return entries.stream().map(Entry::body).filter(kind::isInstance).map(kind::cast);
    }

    Address current(Address party) {
      return moves.containsKey(party) ? current(moves.get(party)) : party;
    }

    private boolean same(StreamKey then, StreamKey now) {
      return then.feed().equals(now.feed()) && current(then.consumer()).equals(now.consumer());
    }

    private boolean withdrawn(RecordId dataset, long before) {
      return entries.stream()
          .limit(before)
          .anyMatch(
              entry ->
                  entry.body() instanceof Withdrawal withdrawal
                      && withdrawal.preparation().equals(dataset));
    }

    private LongStream datasets(FeedName feed, long before) {
      return entries.stream()
          .limit(before)
          .filter(
              entry -> entry.body() instanceof Preparation dataset && dataset.feed().equals(feed))
          .filter(entry -> !withdrawn(entry.id(), before))
          .mapToLong(entry -> entry.id().value());
    }

    /** Empty for the kinds that this does not judge. */
    Optional<Boolean> admits(Body body, long time) {
      if (body instanceof Skip skip) {
        StreamKey key = skip.statement().stream();
        return Optional.of(
            !gate(key, time).equals("stream-closed")
                && next(key).equals(Optional.of(skip.statement().preparation())));
      }
      if (body instanceof Delivery delivery) {
        Consent consent = delivery.statement();
        return Optional.of(
            gate(delivery.stream(), time).equals(ADMIT)
                && next(delivery.stream()).equals(Optional.of(consent.preparation()))
                && (consent.binding() != null
                    || (body(consent.terms()).kind() == Kind.TERMS
                        && body(consent.preparation()).kind() == Kind.PREPARATION)));
      }
      if (body instanceof Credit credit) {
        return Optional.of(
            bodies(Credit.class).noneMatch(old -> old.charge().equals(credit.charge())));
      }
      return body instanceof Withdrawal withdrawal
          ? Optional.of(!withdrawn(withdrawal.preparation(), entries.size()))
          : Optional.empty();
    }

    private Body body(RecordId id) {
      return entries.get((int) id.value()).body();
    }

    Optional<RecordId> next(StreamKey key) {
      long start = 0;
      Terms running = null;
      boolean known = false;
      Set<Long> received = new HashSet<>();
      for (Entry entry : entries) {
        if (entry.body() instanceof Terms terms && same(terms.stream(), key)) {
          if (terms.from() != null && (running == null || !terms.from().equals(running.from()))) {
            start = terms.from().value();
          } else if (running == null) {
            start = Math.max(start, datasets(key.feed(), entry.id().value()).max().orElse(0));
          }
          running = terms;
          known = true;
        } else if (entry.body() instanceof Closure closure && same(closure.stream(), key)) {
          running = null;
        } else if (entry.body() instanceof Skip skip && same(skip.statement().stream(), key)) {
          start = skip.statement().preparation().value() + 1;
        } else if (entry.body() instanceof Delivery delivery && same(delivery.stream(), key)) {
          received.add(delivery.statement().preparation().value());
          start = delivery.statement().preparation().value() + 1;
        }
      }
      long least = known ? start : Long.MAX_VALUE;
      return datasets(key.feed(), entries.size())
          .filter(id -> id >= least && !received.contains(id))
          .mapToObj(RecordId::new)
          .findFirst();
    }

    String gate(StreamKey key, long time) {
      String stopped = "unknown-stream";
      Terms inForce = null;
      List<Entry> unforgiven = new ArrayList<>();
      for (Entry entry : entries) {
        if (entry.body() instanceof Delivery delivery && same(delivery.stream(), key)) {
          unforgiven.add(entry);
        } else if (entry.body() instanceof StreamChange change && same(change.stream(), key)) {
          if (change instanceof Terms terms) {
            inForce = terms;
            stopped = stopped.equals("stream-suspended") ? stopped : "";
          } else if (change instanceof Suspension) {
            stopped = "stream-suspended";
          } else {
            stopped = change instanceof Closure ? "stream-closed" : "";
            unforgiven.clear();
          }
        }
      }
      if (!stopped.isEmpty()) {
        return stopped;
      }
      if (inForce.until() != null && time >= inForce.until()) {
        return "stream-ended";
      }
      Entry oldest = null;
      for (int i = unforgiven.size() - 1; i >= 0 && !timely(unforgiven.get(i)); i--) {
        if (!withdrawn(consent(unforgiven.get(i)).preparation(), entries.size())) {
          oldest = unforgiven.get(i);
        }
      }
      if (oldest != null && time > deadline(oldest)) {
        return "window-missed " + oldest.id();
      }
      return oldest != null && inForce.early() == Early.HOLD ? "report-owed " + oldest.id() : ADMIT;
    }

    private static Consent consent(Entry delivery) {
      return ((Delivery) delivery.body()).statement();
    }

    private boolean timely(Entry delivery) {
      return entries.stream()
          .anyMatch(
              entry ->
                  entry.body() instanceof Derivative derivative
                      && derivative.statement().used().contains(delivery.id())
                      && entry.time() <= deadline(delivery));
    }

    private long deadline(Entry delivery) {
      return delivery.time() + ((Terms) body(consent(delivery).terms())).window().toMillis();
    }
  }
}
