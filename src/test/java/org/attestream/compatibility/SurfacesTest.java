package org.attestream.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Each kind of change to JSON, a route or a command is found, and additions pass. */
class SurfacesTest {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          {"a": 1}             ~ {"a": 2, "b": 1}       ~
          {"a": null}          ~ {"a": "x"}             ~
          {"a": null}          ~ {}                     ~ a is gone
          {"a": 1}             ~ {"a": "1"}             ~ lost 'integer'
          {"a": 1}             ~ {"a": 1.5}             ~ lost 'integer'
          {"a": 1}             ~ {"a": null}            ~ lost 'integer'
          {"a": [1]}           ~ {"a": {}}              ~ lost 'array'
          [{"a": {"b": true}}] ~ [{"a": {}}]            ~ [] > a > b is gone
          [{"a": 1}, {"a": 2}] ~ [{"a": 1}, {"a": "2"}] ~ lost 'integer'
          [{"a": 1}, {"a": 2}] ~ [{"a": 1}, {}]         ~ lost 'always'
          """)
  void json(String before, String after, @Nullable String finding) throws IOException {
    check(
        JsonShape.describe(new Surface(), MAPPER.readTree("[" + before + "]")),
        JsonShape.describe(new Surface(), MAPPER.readTree("[" + after + "]")),
        finding);
  }

  /** Sets or removes one field of the real description. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          /paths ! /v1/new ! {"get": {"responses": {}}} !
          /components/schemas/TermsRequest/properties ! note ! {"type": "object", "required": ["a"]} !
          /components/schemas/TermsRequest ! required ! [] !
          /paths ! /v1/usage ! ! GET /v1/usage is gone
          /paths/~1v1~1usage/get ! x-roles ! ["provider"] ! lost 'for auditor'
          /paths/~1v1~1usage/get ! parameters ! [] ! query feed is gone
          /paths/~1v1~1feeds/post/responses ! 201 ! ! status 201 is gone
          /components/parameters/limit ! required ! true ! query limit is now required
          /components/schemas/TermsRequest/properties ! share ! ! share is gone
          /components/schemas/TermsRequest/properties ! window ! {"type": "string"} ! lost 'integer'
          /components/schemas/TermsRequest ! required ! ["window", "price"] ! price is now required
          /components/schemas/Early ! enum ! ["hold"] ! lost '"allow"'
          """)
  void routes(String at, String field, @Nullable String value, @Nullable String finding)
      throws IOException {
    JsonNode changed = HttpSurface.description();
    ObjectNode owner = (ObjectNode) changed.at(at);
    if (value == null) {
      owner.remove(field);
    } else {
      owner.set(field, MAPPER.readTree(value));
    }
    check(HttpSurface.offered(), new HttpSurface(changed).describe(), finding);
  }

  @Test
  void commands() throws Exception {
    Surface before = command("get", out().build(), file("0..1"));
    check(before, command("get", out().build(), file("0..1"), flag(false)), null);
    check(before, command("got", out().build(), file("0..1")), "get is gone");
    check(before, command("get", file("0..1")), "--out is gone");
    check(before, command("get", out().names("--out").build(), file("0..1")), "-o is gone");
    check(before, command("get", out().arity("0").build(), file("0..1")), "lost 'value'");
    check(before, command("get", out().required(true).build(), file("0..1")), "is now required");
    check(before, command("get", out().build(), file("0..1"), flag(true)), "--new is now required");
    check(before, command("get", out().build()), "positional 0 is gone");
    check(before, command("get", out().build(), file("1")), "positional 0 is now required");
    assertThat(before.toString()).contains("--server | $ATTESTREAM_SERVER");
  }

  private static OptionSpec.Builder out() {
    return OptionSpec.builder("--out", "-o").type(String.class);
  }

  private static OptionSpec flag(boolean required) {
    return OptionSpec.builder("--new").required(required).build();
  }

  private static PositionalParamSpec file(String arity) {
    return PositionalParamSpec.builder()
        .index("0")
        .arity(arity)
        .required(arity.equals("1"))
        .build();
  }

  private static Surface command(String name, ArgSpec... arguments) throws Exception {
    CommandSpec command = CommandSpec.create();
    Stream.of(arguments).forEach(command::add);
    Surface surface = new Surface();
    CommandSurface.describe(
        surface, new CommandLine(CommandSpec.create().addSubcommand(name, command)));
    return surface;
  }

  private static void check(Surface before, Surface after, @Nullable String finding) {
    List<String> breaks = Surface.parse(before.toString()).brokenBy(after);
    if (finding == null) {
      assertThat(breaks).isEmpty();
    } else {
      assertThat(breaks).anyMatch(found -> found.contains(finding));
    }
  }
}
