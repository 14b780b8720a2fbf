package org.attestream.cli.internal.provider;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.attestream.record.Hash;
import org.attestream.record.Licence;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LicenceFileTest {
  @TempDir Path folder;

  private String title(byte[] bytes) throws IOException {
    Licence licence = LicenceFile.read(Files.write(folder.resolve("terms.x"), bytes)).licence(null);
    assertThat(licence.hash()).isEqualTo(Hash.sha256(bytes));
    return licence.title();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Data licence v2\nDo not redistribute.",
        "\r\n \r\n# Data licence v2 #\r\n",
        "\uFEFF## **Data** _licence_ `v2`",
        "=====\rData\tlicence\u00A0v2\r=====",
        "                Data licence v2\n",
        "\u001B[32m# Data licence v2\u001B[0m",
        "![logo](logo.png)\n\n> [Data licence](https://example.com) v2",
        "<!-- draft -->\n<h1 align=\"center\">Data licence v2</h1>"
      })
  void theTitleIsTheFirstLineWithoutItsMarks(String text) throws IOException {
    assertThat(title(text.getBytes(UTF_8))).isEqualTo("Data licence v2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void commonEncodingsGiveTheSameTitle(String charset) throws IOException {
    assertThat(title("# Licence de données\nNe pas diffuser.".getBytes(charset)))
        .isEqualTo("Licence de données");
  }

  @Test
  void aFileWithNoLegibleLineGoesByItsName() throws IOException {
    for (byte[] bytes :
        List.of(
            "%PDF-1.7\n1 0 obj".getBytes(UTF_8),
            "{\\rtf1 Licence}".getBytes(UTF_8),
            "<!DOCTYPE html>\n<style>\nbody {}".getBytes(UTF_8),
            "---\n".getBytes(UTF_8),
            "Лицензия на данные\n".getBytes("windows-1251"),
            new byte[Licence.MAX_BYTES])) {
      assertThat(title(bytes)).isEqualTo("terms.x");
    }
  }

  @Test
  void aLongLineIsCutBetweenCharacters() throws IOException {
    assertThat(title("𝐀".repeat(5000).getBytes(UTF_8))).isEqualTo("𝐀".repeat(197) + "...");
  }

  @Test
  void anEmptyOrLargeFileIsRefused() {
    assertThatThrownBy(() -> title(new byte[0])).hasMessageContaining("is empty");
    assertThatThrownBy(() -> title("\uFEFF\r\n".getBytes(UTF_8))).hasMessageContaining("is empty");
    assertThatThrownBy(() -> title(new byte[Licence.MAX_BYTES + 1])).hasMessageContaining("1 MiB");
  }
}
