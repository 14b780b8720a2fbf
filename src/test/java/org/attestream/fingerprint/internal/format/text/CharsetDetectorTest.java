package org.attestream.fingerprint.internal.format.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CharsetDetectorTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void utf16IsFoundWithOrWithoutAByteOrderMark(String name) {
    Charset charset = Charset.forName(name);
    for (CharsetDetector detector : CharsetDetector.values()) {
      assertThat(detector.codeUnits("a,b".getBytes(charset))).isEqualTo(charset);
      assertThat(detector.codeUnits("\uFEFF猫猫".getBytes(charset))).isEqualTo(charset);
    }
  }

  @Test
  void aFewZerosAreStrayBytesInRecordsButUtf16InProse() {
    byte[] bytes = "猫猫猫猫猫 猫猫猫猫猫 猫猫猫".getBytes(UTF_16LE);

    assertThat(CharsetDetector.RECORDS.codeUnits(bytes)).isEqualTo(ISO_8859_1);
    assertThat(CharsetDetector.PROSE.codeUnits(bytes)).isEqualTo(UTF_16LE);
  }

  @Test
  void aCodePageIsToldByTheExpectedWordsAndIsOtherwiseWestern() {
    Charset cyrillic = Charset.forName("windows-1251");
    byte[] bytes = "широта".getBytes(cyrillic);

    assertThat(CharsetDetector.PROSE.detect(bytes, List.of("широта")).charset())
        .isEqualTo(cyrillic);
    assertThat(CharsetDetector.PROSE.detect(bytes, List.of()).charset())
        .hasToString("windows-1252");
    assertThat(CharsetDetector.RECORDS.readings(bytes)).startsWith("øèðîòà").contains("широта");
  }
}
