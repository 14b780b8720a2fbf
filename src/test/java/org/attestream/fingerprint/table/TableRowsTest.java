package org.attestream.fingerprint.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.attestream.fingerprint.Mark;
import org.attestream.record.Json;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableRowsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "x-UTF-16LE-BOM"})
  void cutKeepsTitleHeaderEncodingAndQuotedLineBreaks(String name) throws IOException {
    Charset charset = Charset.forName(name);
    String head = "Ships\r\nname;LAT\r\n";
    String second = "\"b\r\nc\";2,5\r\n";
    Path file =
        Files.writeString(
            folder.resolve("a.csv"), head + "a;1,5\r\n\r\n" + second + "d;3,5", charset);
    String mark = "{\"type\":\"table\",\"columns\":[{\"name\":\"LAT\",\"sigma\":\"0.1\"}]}";
    TableRows rows = new TableRows(file, (TableMark) Mark.parse(Json.parse(mark.getBytes(UTF_8))));
    assertThat(rows.count()).isEqualTo(3);
    rows.copy(1, 2, folder.resolve("cut.csv"));
    assertThat(folder.resolve("cut.csv")).hasBinaryContent((head + second).getBytes(charset));
  }
}
