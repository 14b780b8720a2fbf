package org.attestream.fingerprint.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.UnusableFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TableFormatsIT extends TableFormatsFixture {
  @ParameterizedTest
  @EnumSource(Format.class)
  void damageGivesAResultOrARefusalAndNeverAnInnocent(Format format) throws Exception {
    Master master = Master.of(1, format.save(Format.CSV.rows(csv.path()) + " LIMIT 12", folder));
    byte[] whole = Files.readAllBytes(copy(master));
    int refusals = 0;
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      byte[] bytes =
          Arrays.copyOf(whole, seed % 10 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
      for (int i = 0; i <= seed % 3; i++) {
        bytes[random.nextInt(bytes.length)] =
            (byte) (seed % 2 == 0 ? random.nextInt() : "{}[]\",:\\\n".charAt(random.nextInt(9)));
      }
      Master damaged = tables.master(1, bytes);
      try {
        assertThat(accused(master, Leak.of(damaged.path()))).isSubsetOf("7");
        POSITIONS.assess(damaged);
      } catch (UnusableFile refusal) {
        refusals++;
        continue;
      }
      // What publishing accepts must be deliverable.
      assertThat(Tables.copy(POSITIONS, damaged, 1)).as("seed %d", seed).isNotEqualTo(bytes);
    }
    assertThat(refusals).isBetween(1, 149);
  }

  @ParameterizedTest
  @EnumSource(names = {"CSV", "JSON", "PARQUET"})
  void aFileLargerThanTheHeapIsMarked(Format format) throws Exception {
    Path big = folder.resolve("big");
    Duck.run(
        "COPY (SELECT range id, repeat(md5(range::TEXT), 20) place, 40 + range / 1e5 LAT,"
            + " 1.5::DOUBLE LON FROM range(70000)) TO '%s' (%s)",
        big,
        format == Format.PARQUET
            ? "FORMAT parquet, COMPRESSION uncompressed, ROW_GROUP_SIZE 4096"
            : format == Format.JSON ? "FORMAT json, ARRAY true" : "FORMAT csv");
    Path copy = folder.resolve("copy");

    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-cp",
                System.getProperty("java.class.path"),
                Marker.class.getName(),
                big.toString(),
                copy.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);

    assertThat(child.waitFor()).as(output).isZero();
    assertThat(Files.size(copy)).isGreaterThan(40L << 20);
  }

  static final class Marker {
    private Marker() {}

    public static void main(String[] paths) throws IOException {
      Master master = Master.of(1, Path.of(paths[0]));
      try (OutputStream out = Files.newOutputStream(Path.of(paths[1]))) {
        POSITIONS.assess(master);
        POSITIONS.writeCopy(master, Tables.key(7), out);
      }
    }
  }
}
