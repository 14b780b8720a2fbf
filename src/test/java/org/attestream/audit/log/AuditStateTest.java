package org.attestream.audit.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.attestream.audit.Verdict;
import org.attestream.audit.source.ExportFolder;
import org.attestream.audit.source.LogSource;
import org.attestream.record.Body;
import org.attestream.record.Trust;
import org.attestream.rules.MemoryLog;
import org.attestream.rules.RandomLog;
import org.attestream.rules.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditStateTest {
  @TempDir Path state;

  private AuditReport audit(MemoryLog log, LogSource source) throws IOException {
    return Audit.of(log.trust()).keepingState(state).run(source);
  }

  @Test
  void honestRandomLogsPassInOneRunOrInMany() throws IOException {
    for (long seed = 0; seed < 8; seed++) {
      MemoryLog log = RandomLog.generate(seed, 400, seed < 4 ? Integer.MAX_VALUE : 20 * (int) seed);
      assertThat(Audit.of(log.trust()).run(ForgedLog.of(log)).findings()).isEmpty();
      Audit daily = Audit.of(log.trust()).keepingState(state.resolve("log" + seed));
      Random random = new Random(seed);
      for (int seen = 0; seen < 400; ) {
        int size = Math.min(400, seen + 1 + random.nextInt(200));
        ForgedLog today = ForgedLog.firstOf(log, size);
        AuditReport report = daily.run(today);
        assertThat(report.findings()).isEmpty();
        assertThat(today.firstAsked()).isEqualTo(seen);
        assertThat(report.read()).isEqualTo(size - seen);
        seen = size;
      }
    }
  }

  @Test
  void whateverTheRulesRefuseInMemoryTheAuditRefusesToo() throws IOException {
    RandomLog random = new RandomLog(7);
    MemoryLog log = random.log();
    int refused = 0;
    while (refused < 40) {
      Body body = random.propose();
      try {
        log.append(body);
      } catch (Refusal expected) {
        refused++;
        assertThat(audit(log, ForgedLog.of(log)).findings()).isEmpty();
        assertThat(audit(log, ForgedLog.plus(log, body)).findings())
            .as(expected.getMessage())
            .extracting(Finding::entry)
            .containsExactly((long) log.entries().size());
      }
    }
  }

  @Test
  void aRollbackOrAForkFailsAndLeavesTheStateAsItWas() throws IOException {
    MemoryLog log = RandomLog.generate(1, 120);
    audit(log, ForgedLog.firstOf(log, 60));
    assertThat(audit(log, ForgedLog.firstOf(log, 59)).reason())
        .contains("rule truncation", "no longer extends");
    assertThat(audit(log, ForgedLog.of(RandomLog.generate(2, 60))).reason()).contains("rule fork");
    assertThat(audit(log, ForgedLog.of(RandomLog.generate(2, 90))).reason())
        .contains("entry 60, rule fork");
    assertThat(audit(log, ForgedLog.of(log)).verdict()).isEqualTo(Verdict.VERIFIED);
  }

  @Test
  void entriesOfAFailedAuditLeaveNoTrace() throws IOException {
    MemoryLog log = RandomLog.generate(3, 300);
    audit(log, ForgedLog.firstOf(log, 100));
    LogSource badAtTheEnd =
        new Spoiled(ForgedLog.of(log), (index, line) -> index == 299 ? new byte[] {'x'} : line);
    assertThat(audit(log, badAtTheEnd).verdict()).isEqualTo(Verdict.WRONG);
    assertThatThrownBy(() -> audit(log, Spoiled.breakingAt(ForgedLog.of(log), 250)))
        .isInstanceOf(IOException.class);
    assertThat(audit(log, ForgedLog.of(log)).findings()).isEmpty();
  }

  @Test
  void anOldLineOfAnExportIsStillChecked(@TempDir Path folder) throws Exception {
    MemoryLog log = RandomLog.generate(4, 50);
    ExportFolder export = ForgedLog.of(log).export(folder);
    audit(log, export);
    Path file = folder.resolve("entries.jsonl");
    Files.writeString(file, Files.readString(file).replace("\"index\":20,", "\"index\":21,"));
    assertThat(audit(log, export).reason()).contains("entry 20, rule fork");
  }

  @Test
  void aDamagedOrForeignStateIsRefusedAndBlamesNobody() throws IOException {
    MemoryLog log = RandomLog.generate(5, 50);
    audit(log, ForgedLog.of(log));
    Trust other = new Trust(log.trust().logKey(), MemoryLog.BOB.address(), List.of());
    assertThatThrownBy(() -> Audit.of(other).keepingState(state).run(ForgedLog.of(log)))
        .hasMessageContaining("another log");
    for (String name : List.of("keys.bin", "nodes.bin", "records.bin", "state.json")) {
      byte[] whole = Files.readAllBytes(state.resolve(name));
      Files.write(state.resolve(name), Arrays.copyOf(whole, 100));
      assertThatThrownBy(() -> audit(log, ForgedLog.of(log)))
          .as(name)
          .hasMessageContaining("damaged");
      Files.write(state.resolve(name), whole);
    }
    assertThat(audit(log, ForgedLog.of(log)).verdict()).isEqualTo(Verdict.VERIFIED);
  }
}
