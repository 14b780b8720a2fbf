package org.attestream.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.attestream.record.Body;
import org.attestream.record.Closure;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.record.StreamChange;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.junit.jupiter.api.Test;

/** The gate's running state against a reading of the whole history that keeps none. */
class GatePropertyTest {
  private static final String ADMIT = "admit";

  @Test
  void theGateAgreesWithANaiveReplayAndRefusalsChangeNothing() {
    Set<String> seen = new HashSet<>();
    for (int seed = 0; seed < 8; seed++) {
      RandomLog generator = new RandomLog(seed);
      MemoryLog log = generator.log();
      for (int step = 0; step < 400; step++) {
        Body body = generator.propose();
        String expected =
            body instanceof Delivery d ? naive(log.entries(), d.stream(), log.now()) : null;
        List<Object> before = log.state().snapshot();
        String outcome = ADMIT;
        try {
          log.append(body);
        } catch (Refusal refusal) {
          outcome = verdict(refusal);
          assertThat(log.state().snapshot()).isEqualTo(before);
        }
        if (expected != null) {
          assertThat(outcome).as("seed %d, step %d", seed, step).isEqualTo(expected);
        }
        for (StreamKey key : RandomLog.STREAMS) {
          for (long time : new long[] {log.now(), log.now() + 1}) {
            String found =
                log.state().stream(key)
                    .map(s -> Gate.refusal(s, time).map(GatePropertyTest::verdict).orElse(ADMIT))
                    .orElse("unknown-stream");
            assertThat(found)
                .as("seed %d, step %d, %s", seed, step, key)
                .isEqualTo(naive(log.entries(), key, time));
            seen.add(found.split(" ", 2)[0]);
          }
        }
      }
    }
    assertThat(seen)
        .containsOnly(
            ADMIT,
            "unknown-stream",
            "stream-closed",
            "stream-suspended",
            "window-missed",
            "report-owed");
  }

  @Test
  void aGeneratedLogIsRepeatableAndHoldsEveryKindOfOperation() {
    List<Entry> entries = RandomLog.generate(1, 300).entries();
    assertThat(entries).hasSize(300).isEqualTo(RandomLog.generate(1, 300).entries());
    assertThat(entries)
        .map(entry -> entry.body().kind())
        .containsAll(
            Stream.of(Kind.values())
                .filter(kind -> kind.version() == 1 && kind != Kind.ANCHOR_TARGET)
                .toList());
  }

  private static String verdict(Refusal refusal) {
    boolean forSilence = refusal.code() == Code.WINDOW_MISSED || refusal.code() == Code.REPORT_OWED;
    return refusal.code() + (forSilence ? " " + refusal.owed().orElseThrow().delivery() : "");
  }

  private static String naive(List<Entry> history, StreamKey key, long time) {
    String stopped = "unknown-stream";
    Early early = null;
    List<Entry> unforgiven = new ArrayList<>();
    for (Entry entry : history) {
      if (entry.body() instanceof Delivery delivery && delivery.stream().equals(key)) {
        unforgiven.add(entry);
      } else if (entry.body() instanceof StreamChange change && change.stream().equals(key)) {
        if (change instanceof Terms terms) {
          early = terms.early();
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
    Entry oldest = null;
    for (int i = unforgiven.size() - 1; i >= 0 && !timely(history, unforgiven.get(i)); i--) {
      oldest = unforgiven.get(i);
    }
    if (oldest != null && time > deadline(history, oldest)) {
      return "window-missed " + oldest.id();
    }
    return oldest != null && early == Early.HOLD ? "report-owed " + oldest.id() : ADMIT;
  }

  private static boolean timely(List<Entry> history, Entry delivery) {
    return history.stream()
        .anyMatch(
            entry ->
                entry.body() instanceof Derivative derivative
                    && derivative.statement().used().contains(delivery.id())
                    && entry.time() <= deadline(history, delivery));
  }

  private static long deadline(List<Entry> history, Entry delivery) {
    RecordId terms = ((Delivery) delivery.body()).statement().terms();
    return delivery.time() + ((Terms) history.get((int) terms.value()).body()).window().toMillis();
  }
}
