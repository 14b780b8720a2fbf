package org.attestream.fingerprint.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableFormatsTest extends TableFormatsFixture {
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
  @ValueSource(strings = {"jsonl", "json", "geojson", "parquet"})
  void goldenCopiesAreMadeAgain(String ending) throws IOException {
    Master master = Master.of(1, GOLDEN.resolve("master." + ending));

    assertThat(GOLDEN.resolve("copy-7." + ending))
        .hasBinaryContent(Tables.copy(POSITIONS, master, 7));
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
