package org.attestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MarkFolderTest {
  @TempDir Path home;
  private Path shards;
  private Path out;

  @BeforeEach
  void writeShards() throws IOException {
    shards = home.resolve("shards");
    out = home.resolve("out");
    Files.createDirectories(shards.resolve("train"));
    Files.writeString(shards.resolve("train/a.csv"), "id,LAT\na,40.12345\nb,41.54321\n");
    Files.writeString(shards.resolve("LICENSE"), "id,LAT\na,40.12345\n");
  }

  private Run mark(Path master, Path to) {
    return Run.of(
        Map.of(),
        "fingerprint",
        "mark",
        master,
        "--columns=LAT",
        "--sigma=0.01",
        "--secret=" + "ab".repeat(32),
        "--consumers=2",
        "--out",
        to,
        "--json");
  }

  @Test
  void eachShardIsMarkedAsItIsOnItsOwn() {
    Run run = mark(shards, out);
    assertThat(run.exit()).as(run.err()).isZero();
    assertThat(run.out()).contains(out.resolve("1").toString(), "Files marked: 1 of 2.");
    assertThat(mark(shards.resolve("train/a.csv"), out).exit()).isZero();
    for (int i = 0; i < 2; i++) {
      assertThat(out.resolve(i + "/train/a.csv")).hasSameBinaryContentAs(out.resolve(i + ".csv"));
      assertThat(out.resolve(i + "/LICENSE")).hasSameBinaryContentAs(shards.resolve("LICENSE"));
    }
  }

  @Test
  void onlyAnEarlierCopyIsReplaced() throws IOException {
    assertThat(mark(shards, out).exit()).isZero();
    assertThat(mark(shards, out).exit()).isZero();
    Path mine = Files.writeString(out.resolve("1/mine.txt"), "mine");
    assertThat(mark(shards, out).out()).contains("is not a copy of this folder");
    assertThat(mine).exists();
  }

  @Test
  void theMasterIsNeverWrittenTo() throws IOException {
    Path link = Files.createSymbolicLink(home.resolve("link"), shards);
    assertThat(mark(shards, link.resolve("copies")).out()).contains("inside the master");
    assertThat(shards.resolve("copies")).doesNotExist();

    Path first = Files.move(shards, Files.createDirectories(out).resolve("0"));
    assertThat(mark(first, out).exit()).isEqualTo(2);
    assertThat(first.resolve("train/a.csv")).content().contains("40.12345");
  }
}
