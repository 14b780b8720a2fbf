package org.attestream.tracing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.attestream.tracing.Tables.HEADER;
import static org.attestream.tracing.Tables.rows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Json;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FeedTraceTest {
  private static final Mark MARK = Tables.mark("0.0005");
  private static final Address ALICE = MemoryLog.ALICE.address();
  private static final List<Address> CONSUMERS = List.of(ALICE, MemoryLog.BOB.address());

  @TempDir Path folder;
  private final List<Master> masters = new ArrayList<>();

  @BeforeEach
  void publish() throws IOException {
    for (int id = 0; id < 6; id++) {
      masters.add(
          Master.of(id, Files.writeString(folder.resolve(id + ".csv"), Tables.table(id, 40))));
    }
  }

  private static MarkKey key(int seed, Address consumer, long epoch) {
    return MarkKey.derive(new byte[] {1}, seed + " " + consumer + " " + epoch);
  }

  /** Every consumer received each of these datasets in an epoch of its own. */
  private FeedTrace.Period period(int seed, int from, int to) {
    RecordId settings = new RecordId(from);
    List<StreamMark> marks = new ArrayList<>();
    for (Address consumer : CONSUMERS) {
      for (Master master : masters.subList(from, to)) {
        long id = master.id();
        marks.add(
            new StreamMark(
                new StreamKey(new FeedName("ais"), consumer),
                settings,
                new RecordId(id),
                new Candidate(consumer + " " + id, key(seed, consumer, id), one -> one == id)));
      }
    }
    return new FeedTrace.Period(settings, MARK.fingerprint(), masters.subList(from, to), marks);
  }

  /** So many rows of Alice's copy of each dataset, under the keys of seed 0. */
  private Leak spliced(int... counts) throws IOException {
    StringBuilder leak = new StringBuilder(HEADER);
    for (int id = 0; id < counts.length; id++) {
      leak.append(rows(Tables.copy(MARK, masters.get(id), key(0, ALICE, id)), counts[id]));
    }
    return Leak.of(Files.writeString(folder.resolve("leak.csv"), leak));
  }

  @Test
  void oneKeyForEachConsumerGivesTheMarksOwnTrace() throws IOException {
    FeedTrace.Period only = period(0, 0, 1);
    Leak leak = spliced(30);
    List<Candidate> byAddress =
        CONSUMERS.stream()
            .map(one -> new Candidate(one.toString(), key(0, one, 0), id -> true))
            .toList();

    assertThat(FeedTrace.of(List.of(only), leak, 1e-6).byAddress())
        .isEqualTo(MARK.fingerprint().trace(only.masters(), byAddress, leak, 1e-6));
  }

  @Test
  void aSplicedLeakAccusesByItsOneLargePartWithOneRowForEachAddress() throws IOException {
    FeedTrace trace =
        FeedTrace.of(List.of(period(0, 0, 3), period(0, 3, 6)), spliced(1, 1, 1, 1, 30, 1), 1e-6);

    assertThat(trace.accusedKeys())
        .extracting(Trace.Ranked::candidate)
        .containsExactly(ALICE + " 4");
    assertThat(trace.byAddress().accused()).containsExactly(ALICE.toString());
    assertThat(trace.byAddress().ranking()).hasSize(2);
    assertThat(trace.byAddress().ranking().get(0).masters()).hasSize(6);
  }

  @Test
  void settingsShareTheBoundAsIfTheirKeysWereInOneTrace() throws IOException {
    Leak leak = spliced(9, 9, 9, 9, 30, 9);
    Trace whole = FeedTrace.of(List.of(period(0, 0, 6)), leak, 1e-6).byKey();
    Trace split = FeedTrace.of(List.of(period(0, 0, 1), period(0, 1, 6)), leak, 1e-6).byKey();

    assertThat(split.threshold()).isEqualTo(whole.threshold());
    assertThat(split.accused()).isEqualTo(whole.accused());
    assertThat(split.ranking().get(0).log10Chance())
        .isCloseTo(whole.ranking().get(0).log10Chance(), within(1e-6));
  }

  /** A bound for each of the six epochs would accuse in about 45% of these traces. */
  @Test
  void innocentConsumersWithManyEpochsAreAccusedWithinTheBound() throws IOException {
    Leak leak = spliced(10, 10, 10, 10, 10, 10);
    int trials = 200;
    double bound = 0.2;
    int accusing = 0;
    for (int seed = 1; seed <= trials; seed++) {
      List<FeedTrace.Period> periods =
          List.of(period(seed, 0, 2), period(seed, 2, 4), period(seed, 4, 6));
      accusing += FeedTrace.of(periods, leak, bound).byAddress().accused().isEmpty() ? 0 : 1;
    }

    assertThat(accusing).isBetween(1, (int) (trials * bound));
  }

  @Test
  void aLeakThatOneMarkCannotReadIsAnErrorOnlyIfNoneCan() throws IOException {
    Mark documents = Mark.parse(Json.object().put("type", "document"));
    FeedTrace.Period unable =
        new FeedTrace.Period(new RecordId(9), documents.fingerprint(), List.of(), List.of());
    FeedTrace.Period opaque =
        new FeedTrace.Period(
            new RecordId(1),
            Mark.parse(Json.object().put("type", "opaque")).fingerprint(),
            masters,
            List.of());
    Leak binary =
        Leak.of(Files.write(folder.resolve("x.bin"), new byte[] {0, 1, 0, 0, 2, 0, 0, 0, 3}));

    assertThatThrownBy(() -> FeedTrace.of(List.of(unable), binary, 1e-6))
        .isInstanceOf(UnusableFile.class);
    assertThat(FeedTrace.of(List.of(opaque, unable), binary, 1e-6).byKey().notes())
        .anyMatch(note -> note.contains("record 9: The leak was not tested"));
  }
}
