package org.attestream.audit.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.rules.Code;
import org.attestream.rules.LogState;
import org.attestream.rules.MemoryLog;
import org.attestream.rules.RandomLog;
import org.attestream.rules.Refusal;
import org.attestream.rules.Rules;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The state in files gives what the state in memory gives, wherever an audit stops or dies. */
class FileLogStateTest {
  private static final int SIZE = 700;
  private static final List<Address> PARTIES =
      Stream.concat(MemoryLog.PARTIES.stream(), MemoryLog.SPARES.stream())
          .map(SigningKey::address)
          .toList();

  private final Set<Kind> kinds = EnumSet.noneOf(Kind.class);
  private final Set<Code> refusals = EnumSet.noneOf(Code.class);

  @Test
  void upgradedLogsGiveTheSameAnswersAndRefusals(@TempDir Path folder) throws IOException {
    for (int seed = 0; seed < 4; seed++) {
      compare(seed, folder.resolve("log" + seed));
    }
    assertThat(kinds).containsAll(EnumSet.range(Kind.UPGRADE, Kind.FEED_MARK));
    assertThat(refusals)
        .contains(
            Code.KEY_RETIRED, Code.STALE_OFFER, Code.NO_CHANGE, Code.CLIENT_TOO_OLD, Code.BAD_LINK);
  }

  private void compare(int seed, Path folder) throws IOException {
    RandomLog generator = new RandomLog(seed, 3 + 60 * seed);
    MemoryLog log = generator.log();
    Random random = new Random(seed);
    for (int committed = 0; committed < SIZE; ) {
      try (AuditState state = AuditState.open(folder, log.trust())) {
        assertThat(state.seen().size()).isEqualTo(committed);
        log.entries().stream().skip(committed).forEach(entry -> apply(state, entry));
        assertThat(answers(state.log(), log)).isEqualTo(answers(log.state(), log));
        for (int steps = random.nextInt(300); steps > 0; steps--) {
          step(generator.propose(), log, state);
        }
        if (random.nextInt(3) > 0) {
          state.commit(Settled.NONE);
          committed = log.entries().size();
        }
      }
    }
  }

  private void step(Body body, MemoryLog log, AuditState state) {
    try {
      apply(state, log.entry(log.append(body)));
      kinds.add(body.kind());
    } catch (Refusal expected) {
      Rules rules = new Rules(state.log(), MemoryLog.PROVIDER.address());
      RecordId id = new RecordId(state.applied());
      assertThat(log.entries()).hasSize((int) id.value());
      assertThat(catchThrowable(() -> rules.apply(id, log.now(), body)))
          .isInstanceOf(Refusal.class)
          .hasMessage(expected.getMessage());
      refusals.add(expected.code());
      log.advance(1000);
    }
  }

  private static void apply(AuditState state, Entry entry) {
    state.apply(entry);
    state.tree().append(entry.leafHash());
  }

  private static List<Object> answers(LogState state, MemoryLog log) {
    List<Object> all = new ArrayList<>(List.of(state.upgraded()));
    for (FeedName feed : RandomLog.FEEDS) {
      all.addAll(
          List.of(state.feed(feed), state.markings(feed), new HashSet<>(state.streamsOwing(feed))));
    }
    for (Address party : PARTIES) {
      all.addAll(
          List.of(
              new HashSet<>(state.streamsOf(party)), state.moveFrom(party), state.moveTo(party)));
      log.state()
          .facts(Kind.PREPARATION)
          .forEach(dataset -> all.add(state.received(party, dataset.id())));
    }
    for (Entry entry : log.entries()) {
      all.addAll(
          List.of(state.fact(entry.id()), state.cancellation(entry.id()), state.leaf(entry.id())));
    }
    return all;
  }
}
