package org.attestream.audit.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.attestream.audit.Verdict;
import org.attestream.audit.source.ExportFolder;
import org.attestream.audit.source.Exporter;
import org.attestream.audit.source.LogSource;
import org.attestream.audit.source.Progress;
import org.attestream.rules.MemoryLog;
import org.attestream.rules.RandomLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
  private static final MemoryLog LOG = RandomLog.generate(11, 400);

  @TempDir Path folder;

  private long export(LogSource source) throws Exception {
    return new Exporter(source, folder, Progress.NONE).update(LOG.trust().logKey()).added();
  }

  private Path entries() {
    return folder.resolve("entries.jsonl");
  }

  private static String text(int size) {
    return LOG.entries().stream()
        .limit(size)
        .map(entry -> entry + "\n")
        .collect(Collectors.joining());
  }

  private AuditReport audit() throws IOException {
    return Audit.of(LOG.trust()).run(new ExportFolder(folder));
  }

  @Test
  void addsOnlyWhatIsNewAndResumesAfterABreak() throws Exception {
    assertThat(export(ForgedLog.firstOf(LOG, 100))).isEqualTo(100);
    assertThatThrownBy(() -> export(Spoiled.breakingAt(ForgedLog.of(LOG), 250)))
        .isInstanceOf(IOException.class);
    Files.writeString(entries(), "{\"body\":{\"half", StandardOpenOption.APPEND);
    assertThat(audit().verdict()).isEqualTo(Verdict.COULD_NOT_CHECK);
    ForgedLog server = ForgedLog.of(LOG);
    assertThat(export(server)).isEqualTo(300);
    assertThat(server.firstAsked()).isEqualTo(250);
    assertThat(export(server)).isZero();
    assertThat(Files.readString(entries())).isEqualTo(text(400));
    assertThat(folder.resolve("checkpoint"))
        .content(UTF_8)
        .isEqualTo(LOG.checkpoint(400).toString());
  }

  @Test
  void garbageThatACrashLeftIsReplaced() throws Exception {
    export(ForgedLog.firstOf(LOG, 100));
    Files.writeString(entries(), "\0\0\0\n", StandardOpenOption.APPEND);
    export(ForgedLog.of(LOG));
    assertThat(Files.readString(entries())).isEqualTo(text(400));
  }

  @Test
  void aForkOrARollbackLeavesTheExportAlone() throws Exception {
    export(ForgedLog.firstOf(LOG, 100));
    for (ForgedLog other :
        List.of(
            ForgedLog.firstOf(LOG, 99),
            ForgedLog.of(RandomLog.generate(12, 100)),
            ForgedLog.of(RandomLog.generate(12, 150)))) {
      assertThatThrownBy(() -> export(other))
          .isInstanceOf(Exporter.Conflict.class)
          .hasMessageContaining("unchanged");
      assertThat(Files.readString(entries())).isEqualTo(text(100));
      assertThat(audit().verdict()).isEqualTo(Verdict.VERIFIED);
    }
  }

  @Test
  void copyingWithOtherLineEndsDoesNoHarm() throws Exception {
    export(ForgedLog.of(LOG));
    Files.writeString(entries(), "\uFEFF" + text(400).replace("\n", "\r\n").strip());
    Files.writeString(
        folder.resolve("checkpoint"),
        LOG.checkpoint(400).toString().replace("\n", "\r\n"),
        StandardCharsets.UTF_16);
    assertThat(audit().findings()).isEmpty();
    Files.writeString(entries(), text(400), StandardCharsets.UTF_16);
    assertThatThrownBy(this::audit).hasMessageContaining("UTF-16");
  }

  @Test
  void noDamageToAnExportPassesOrCrashes() throws Exception {
    export(ForgedLog.firstOf(LOG, 30));
    byte[] whole = Files.readAllBytes(entries());
    Random random = new Random(1);
    for (int i = 0; i < 150; i++) {
      byte[] damaged =
          i % 5 == 0 ? Arrays.copyOf(whole, 3 + random.nextInt(whole.length - 5)) : whole.clone();
      damaged[2 + random.nextInt(damaged.length - 3)] ^= (byte) (1 << random.nextInt(8));
      Files.write(entries(), damaged);
      assertThat(audit().verdict()).isEqualTo(Verdict.WRONG);
    }
    Files.writeString(entries(), text(5) + "x".repeat(1 << 20));
    assertThat(audit().reason()).contains("entry 5", "limit");
  }
}
