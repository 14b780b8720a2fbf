package org.attestream.fingerprint;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarkTest {
  private static Mark parse(String json) {
    return Mark.parse(Json.parse(json.replace('\'', '"').getBytes(UTF_8)));
  }

  @Test
  void settingsAreNormalisedAndReadBack() {
    Mark mark = parse("{'type':'Table','columns':[{'name':' LAT','sigma':'5.0e-4','min':-90}]}");

    assertThat(mark.toJson().toString().replace('"', '\''))
        .isEqualTo(
            "{'type':'table','version':1,'columns':[{'name':'LAT','sigma':'0.0005','min':'-90'}]}");
    assertThat(Mark.parse(mark.toJson())).isEqualTo(mark);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'type':'video'} | no feed type "video"
          {'type':'opaque','version':2} | not version 2
          {'type':'opaque','columns':[]} | unknown field
          {'type':'table','columns':[]} | 1 to 64 columns
          {'type':'table','columns':[{'name':'a','sigma':'0'}]} | from 1e-15
          {'type':'table','columns':[{'name':'a','sigma':'1e999999999'}]} | not a number
          {'type':'table','columns':[{'name':'a','sigma':1,'min':5,'max':2}]} | exceed its min
          {'type':'table','columns':[{'name':'a','sigma':1},{'name':'A','sigma':1}]} | twice
          """)
  void badSettingsNameTheCause(String json, String cause) {
    assertThatThrownBy(() -> parse(json)).isInstanceOf(Malformed.class).hasMessageContaining(cause);
  }

  @Test
  void keysDependOnSecretAndLabelAndShowOnlyOnRequest() {
    MarkKey key = MarkKey.derive(new byte[] {1}, "a");

    assertThat(MarkKey.parse(key.toHex()))
        .isEqualTo(key)
        .isNotEqualTo(MarkKey.derive(new byte[] {1}, "b"))
        .isNotEqualTo(MarkKey.derive(new byte[] {2}, "a"));
    assertThat(key.toString()).doesNotContain(key.toHex().substring(2, 10));
  }

  @Test
  void anOpaqueCopyIsTheMasterAndAccusesNobody(@TempDir Path folder) throws IOException {
    Path file = Files.write(folder.resolve("blob"), new byte[] {0, 1, 2});
    Master master = Master.of(5, file);
    MarkKey key = MarkKey.derive(new byte[] {1}, "a");
    Fingerprint opaque = parse("{'type':'opaque'}").fingerprint();
    ByteArrayOutputStream copy = new ByteArrayOutputStream();

    opaque.writeCopy(master, key, copy);
    Candidate only = new Candidate("a", key, id -> true);
    Trace trace = opaque.trace(List.of(master), List.of(only), Leak.of(file), 1e-6);

    assertThat(file).hasBinaryContent(copy.toByteArray());
    assertThat(opaque.copiesDiffer()).isFalse();
    assertThat(trace.accused()).isEmpty();
    assertThat(trace.matched().masters()).containsExactly(5L);
  }
}
