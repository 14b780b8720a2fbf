package org.attestream.fingerprint.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.UnusableFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableFormatsTest {
  private static final Fingerprint POSITIONS = Tables.marking("0.0005", "LAT", "LON");
  private static final Path GOLDEN = Path.of("src/test/resources/golden/table-v1");

  private Path folder;
  private Tables tables;
  private Master csv;

  @BeforeEach
  void useFolder(@TempDir Path temporary) throws IOException {
    folder = temporary;
    tables = new Tables(folder);
    csv = tables.master(1, Tables.positions(1, 200));
  }

  private Master masterIn(Format format) throws Exception {
    return Master.of(1, format.save(Format.CSV.rows(csv.path()), folder));
  }

  private Path copy(Master master) throws IOException {
    return tables.leak(Tables.copy(POSITIONS, master, 7)).path();
  }

  private List<String> accused(Master master, Leak leak) throws IOException {
    return POSITIONS.trace(List.of(master), Tables.pool(20), leak, 1e-6).accused();
  }

  @ParameterizedTest
  @EnumSource(Format.class)
  void aCopyHasTheSameValuesInEveryFormatAndIsTracedInEveryOther(Format format) throws Exception {
    Master master = masterIn(format);
    String rows = format.rows(copy(master));

    assertThat(Duck.run(rows)).hasSize(200).isEqualTo(Duck.run(Format.CSV.rows(copy(csv))));
    assertThat(POSITIONS.assess(master).figures()).isEqualTo(POSITIONS.assess(csv).figures());
    assertThat(accused(master, Leak.of(master.path()))).isEmpty();
    for (Format saved : Format.values()) {
      Leak leak = Leak.of(saved.save(rows + " ORDER BY place LIMIT 30", folder));
      assertThat(accused(master, leak)).as("saved as %s", saved).containsExactly("7");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"JSON_LINES", "JSON", "WRAPPED", "GEOJSON"})
  void jsonThatIsCutOffIsRefusedAsAMasterAndGivesItsWholeRowsAsALeak(Format format)
      throws Exception {
    Master master = masterIn(format);
    String copy = Files.readString(copy(master));
    int cut = 0;
    for (int row = 0; row <= 40; row++) {
      cut = copy.indexOf("\"place\"", cut + 1);
    }
    byte[] start = copy.substring(0, cut).getBytes(UTF_8);

    Trace trace = POSITIONS.trace(List.of(master), Tables.pool(20), tables.leak(start), 1e-6);

    assertThat(trace.accused()).containsExactly("7");
    assertThat(String.join(" ", trace.notes())).contains("40 of 40");
    assertThatThrownBy(() -> POSITIONS.assess(tables.master(1, start)))
        .hasMessageContaining("row 41: the file is cut off");
  }

  @Test
  void linesFromTheMiddleOfAnArrayAreTraced() throws Exception {
    Master master = masterIn(Format.JSON);

    assertThat(
            accused(
                master,
                tables.leak(Files.readString(copy(master)).substring(333, 4444).getBytes(UTF_8))))
        .containsExactly("7");
  }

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
  @ValueSource(strings = {"jsonl", "json", "geojson", "parquet"})
  void goldenCopiesAreMadeAgain(String ending) throws IOException {
    Master master = Master.of(1, GOLDEN.resolve("master." + ending));

    assertThat(GOLDEN.resolve("copy-7." + ending))
        .hasBinaryContent(Tables.copy(POSITIONS, master, 7));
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

  @ParameterizedTest
  @ValueSource(strings = {"($1)", "−$1", "$1-"})
  void negativesAsSpreadsheetsShowThemAreTraced(String spelling) throws IOException {
    Fingerprint west = Tables.marking("0.0005", "LON");
    String leak = String.join("\n", Tables.lines(west, csv, 7)).replaceAll("-(7[\\d.]+)", spelling);

    assertThat(
            west.trace(List.of(csv), Tables.pool(20), tables.leak(leak.getBytes(UTF_8)), 1e-6)
                .accused())
        .containsExactly("7");
  }

  @Test
  void aCsvLeakWithJsonInACellIsStillCsv() throws IOException {
    String leak = Files.readString(copy(csv)).replace("Café 1,", "\"see\n[{\"\"a\"\": 1}]\",");

    assertThat(accused(csv, tables.leak(leak.getBytes(UTF_8)))).containsExactly("7");
  }
}
