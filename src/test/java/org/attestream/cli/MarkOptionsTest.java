package org.attestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import org.attestream.fingerprint.Mark;
import org.attestream.record.Malformed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class MarkOptionsTest {
  private static JsonNode json(String arguments) {
    return CommandLine.populateCommand(new MarkOptions(), arguments.split(" ", -1)).toJson();
  }

  @Test
  void sigmasAndRangesGoToTheirColumns() {
    JsonNode json = json("--type table --columns LAT,v --sigma 0.1,2 --range lat=-90:90,v=0:");

    assertThat(Mark.parse(json).toJson().get("columns").toString().replace('"', '\''))
        .isEqualTo(
            "[{'name':'LAT','sigma':'0.1','min':'-90','max':'90'},"
                + "{'name':'v','sigma':'2','min':'0'}]");
    assertThat(json("--columns a,b --sigma 3").findValuesAsText("sigma")).containsExactly("3", "3");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --type table --columns a | needs --columns and --sigma
          --type opaque --sigma 1 | go with --type table
          --columns a --sigma 0,5 | 2 values for 1 columns
          --columns a --sigma 1 --range 0:1 | must be NAME=MIN:MAX
          --columns a --sigma 1 --range b=0:1 | must name one of --columns
          """)
  void optionsThatDoNotFitNameTheFix(String arguments, String fix) {
    assertThatThrownBy(() -> json(arguments))
        .isInstanceOf(Malformed.class)
        .hasMessageContaining(fix);
  }
}
