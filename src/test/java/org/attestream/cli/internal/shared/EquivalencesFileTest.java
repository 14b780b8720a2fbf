package org.attestream.cli.internal.shared;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.attestream.record.Malformed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EquivalencesFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# seats\nsofa = couch\n",
        "\uFEFFsofa\tcouch\r\n\r\n",
        "From,To\n\"sofa\",\"couch\"\n,\n",
        "sofa;couch;",
        "[[\"sofa\", \"couch\"]]"
      })
  void readsPairsAsPeopleSaveThem(String text) throws IOException {
    for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16)) {
      assertThat(
              EquivalencesFile.read(Files.writeString(folder.resolve("pairs"), text, charset))
                  .toString())
          .isEqualTo("[[\"sofa\",\"couch\"]]");
    }
  }

  @Test
  void namesALineThatIsNoPair() throws IOException {
    Path file = Files.writeString(folder.resolve("pairs"), "sofa = couch = settee");
    assertThatThrownBy(() -> EquivalencesFile.read(file))
        .isInstanceOf(Malformed.class)
        .hasMessageContaining("settee");
  }
}
