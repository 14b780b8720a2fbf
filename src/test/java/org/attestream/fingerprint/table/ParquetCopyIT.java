package org.attestream.fingerprint.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.UnusableFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParquetCopyIT {
  private static final Fingerprint MARK = Tables.marking("8", "v");

  private Path folder;

  @BeforeEach
  void useFolder(@TempDir Path temporary) {
    folder = temporary;
  }

  private Master master(String value, String options) throws Exception {
    Path file = folder.resolve("master");
    Duck.run(
        "COPY (SELECT range id, [range, 1] l, DATE '2020-01-01' + range::INT d, %s v, 'é' || range"
            + " // 9 s FROM range(5000)) TO '%s' (FORMAT parquet, ROW_GROUP_SIZE 2048, KV_METADATA"
            + " {owner: 'us'}, %s)",
        value, file, options);
    return Master.of(1, file);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DOUBLE        | COMPRESSION snappy
          DOUBLE        | COMPRESSION zstd, PARQUET_VERSION v2
          FLOAT         | COMPRESSION gzip
          DECIMAL(9,2)  | COMPRESSION lz4_raw
          DECIMAL(18,4) | COMPRESSION uncompressed, PARQUET_VERSION v2
          DECIMAL(30,9) | COMPRESSION zstd
          SMALLINT      | COMPRESSION snappy
          BIGINT        | COMPRESSION snappy
          TEXT          | COMPRESSION snappy, PARQUET_VERSION v2
          """)
  void allButTheMarkedValuesSurvives(String type, String options) throws Exception {
    Master master =
        master("(CASE WHEN range % 7 > 0 THEN range * 3.1 - 7000 END)::" + type, options);
    Path copy = Files.write(folder.resolve("copy"), Tables.copy(MARK, master, 7));

    for (String query :
        List.of(
            "SELECT id, l::TEXT, d, s, v IS NULL FROM read_parquet('%s')",
            "SELECT COLUMNS(* EXCLUDE file_name) FROM parquet_schema('%s')",
            "SELECT key::TEXT, value::TEXT FROM parquet_kv_metadata('%s')",
            "SELECT row_group_num_rows, compression FROM parquet_metadata('%s')")) {
      assertThat(Duck.run(query, copy)).isNotEmpty().isEqualTo(Duck.run(query, master.path()));
    }
    String spread =
        Duck.run(
                "SELECT stddev(a.v::DOUBLE - b.v::DOUBLE) FROM read_parquet('%s') a JOIN"
                    + " read_parquet('%s') b USING (id)",
                copy, master.path())
            .get(0);
    assertThat(Double.parseDouble(spread)).isBetween(7.6, 8.4);
    assertThat(
            Duck.run(
                "SELECT stats_min_value FROM parquet_metadata('%s') WHERE path_in_schema = 'v'",
                copy))
        .containsOnly("null");
    assertThat(copy).hasBinaryContent(Tables.copy(MARK, master, 7));
    Leak leak =
        Leak.of(
            Format.CSV.save("SELECT id, d, v FROM read_parquet('" + copy + "') LIMIT 60", folder));
    assertThat(MARK.trace(List.of(master), Tables.pool(20), leak, 1e-6).accused())
        .containsExactly("7");
  }

  @Test
  void aFieldOfAStructKeepsItsNullsAndItsTypesLimits() throws Exception {
    Master master =
        master(
            "CASE WHEN range % 3 > 0 THEN {'n': nullif(range % 256, 9)::UTINYINT} END",
            "COMPRESSION snappy");
    Path copy =
        Files.write(folder.resolve("copy"), Tables.copy(Tables.marking("8", "v.n"), master, 7));
    String nulls = "SELECT v IS NULL, v.n IS NULL FROM read_parquet('%s')";

    assertThat(Duck.run(nulls, copy)).isEqualTo(Duck.run(nulls, master.path()));
    assertThat(
            Duck.run(
                "SELECT max(abs(v.n::INT - id %% 256)) BETWEEN 8 AND 40 FROM read_parquet('%s')",
                copy))
        .containsExactly("true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          range             | snappy | row 1: the type of column "v" holds 0 only in steps of 1
          4e6::FLOAT        | snappy | column "v" holds 4000000.0 only in steps of 0.25
          [1.5]             | snappy | column "v" holds list values
          DATE '2020-01-01' | snappy | column "v" holds date values
          'north'           | snappy | row 1 has "north"
          1.5::DOUBLE       | brotli | compressed with BROTLI
          """)
  void aColumnThatCannotHoldTheMarkIsRefusedByName(String value, String codec, String message)
      throws Exception {
    Master master = master(value, "COMPRESSION " + codec);
    Fingerprint fine = Tables.marking("0.01", "v");

    assertThatThrownBy(() -> fine.assess(master))
        .isInstanceOf(UnusableFile.class)
        .hasMessageContaining(message);
    assertThatThrownBy(() -> Tables.copy(fine, master, 0)).hasMessageContaining(message);
  }
}
