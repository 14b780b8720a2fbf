package org.attestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Map;
import java.util.stream.Stream;
import org.attestream.api.ApiJson;
import org.attestream.record.Receipt;

/** One run of the command line, in this process. */
public record Run(int exit, String out, String err) {
  public static Run of(Map<String, String> environment, Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Stream.of(args).map(Object::toString).toArray(String[]::new);
    int exit = Main.run(environment, new PrintWriter(out, true), new PrintWriter(err, true), words);
    assertThat(err.toString()).doesNotContain("\tat ");
    return new Run(exit, out.toString(), err.toString());
  }

  public Run exits(int expected) {
    assertThat(exit).as(out + err).isEqualTo(expected);
    return this;
  }

  public JsonNode json() throws IOException {
    assertThat(out).hasLineCount(1);
    return ApiJson.MAPPER.readTree(out);
  }

  public Receipt receipt() {
    return Receipt.parse(exits(0).out.getBytes(UTF_8));
  }
}
