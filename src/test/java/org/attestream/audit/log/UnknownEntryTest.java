package org.attestream.audit.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.attestream.rules.MemoryLog.BOB;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.attestream.audit.Verdict;
import org.attestream.audit.source.ExportFolder;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.LaterLog;
import org.attestream.record.Upgrade;
import org.attestream.rules.MemoryLog;
import org.attestream.rules.RandomLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A log that a later release has written to is neither passed nor accused. */
class UnknownEntryTest {
  private static final int KNOWN = 30;

  @TempDir Path folder;

  private final MemoryLog log = RandomLog.generate(1, KNOWN, 10);

  private Audit audit() {
    return Audit.of(log.trust()).keepingState(folder.resolve("state"));
  }

  private ExportFolder export(LaterLog later) throws IOException {
    return new ExportFolder(later.export(folder.resolve("export")));
  }

  @Test
  void theAuditAndItsStateStopBeforeIt() throws IOException {
    // The second upgrade would be wrong, but the lease may have changed the rules.
    ExportFolder export = export(new LaterLog(log).lease().known(new Upgrade(2)));
    List<Entry> passed = new ArrayList<>();
    AuditReport report = audit().passing(passed::add).run(export);
    assertThat(report.verdict()).isEqualTo(Verdict.COULD_NOT_CHECK);
    assertThat(report.reason()).contains("entry 30, rule version", "lease", "update this tool");
    assertThat(passed).isEqualTo(log.entries());
    assertThat(report.read()).isEqualTo(KNOWN);
    assertThat(audit().run(export).findings()).isEqualTo(report.findings());

    ForgedLog understood = ForgedLog.of(RandomLog.generate(1, KNOWN + 5, 10));
    assertThat(audit().run(understood).findings()).isEmpty();
    assertThat(understood.firstAsked()).isEqualTo(KNOWN);
  }

  @Test
  void anUpgradeToALaterVersionIsUnknownToo() throws IOException {
    LaterLog later =
        new LaterLog(log).lease(MemoryLog.PROVIDER, entry -> entry.put("kind", "upgrade"));
    assertThat(audit().run(export(later)).reason()).contains("rule version", "version 3");
  }

  @Test
  void itsEnvelopeIsStillChecked() throws IOException {
    Map<String, LaterLog> forged =
        Map.of(
            "provider-signature", new LaterLog(log).lease(BOB, entry -> {}),
            "index", new LaterLog(log).lease(MemoryLog.PROVIDER, entry -> entry.put("index", 31)),
            "hash-chain",
                new LaterLog(log)
                    .lease(MemoryLog.PROVIDER, entry -> entry.put("prev", Hash.ZERO.toString())),
            "time", new LaterLog(log).lease(MemoryLog.PROVIDER, entry -> entry.put("time", 0)),
            "form", new LaterLog(log).lease(MemoryLog.PROVIDER, entry -> entry.put("body", 0)));
    for (Map.Entry<String, LaterLog> each : forged.entrySet()) {
      AuditReport report = audit().run(export(each.getValue()));
      assertThat(report.verdict()).isEqualTo(Verdict.WRONG);
      assertThat(report.reason()).startsWith("entry 30, rule " + each.getKey());
    }
  }

  @Test
  void soAreTheRootAndTheLengthBeyondIt() throws IOException {
    ExportFolder export = export(new LaterLog(log).lease().lease());
    assertThat(
            audit()
                .run(new Spoiled(export, (index, line) -> index == 31 ? new byte[] {'x'} : line))
                .reason())
        .contains("rule checkpoint-root");
    assertThat(
            audit().run(new Spoiled(export, (index, line) -> index == 31 ? null : line)).reason())
        .contains("rule truncation");
  }

  @Test
  void itsReceiptIsNotPassedOverAndAContradictionStillShows() throws IOException {
    LaterLog later = new LaterLog(log).lease();
    Path receipts = Files.createDirectory(folder.resolve("receipts"));
    Files.writeString(receipts.resolve("30.json"), later.receipt(KNOWN).toString());
    Audit audit = Audit.of(log.trust()).withReceipts(receipts, folder);
    assertThat(audit.run(export(later)).findings())
        .extracting(Finding::rule)
        .containsExactly("version", "version");
    AuditReport other = audit.run(ForgedLog.of(RandomLog.generate(1, KNOWN + 1, 10)));
    assertThat(other.verdict()).isEqualTo(Verdict.WRONG);
    assertThat(other.reason()).contains("contradicts the signed receipt");
  }
}
