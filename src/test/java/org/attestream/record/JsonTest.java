package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
  private static String canonical(String json) {
    return CanonicalJson.text(Json.parse(json.getBytes(UTF_8)));
  }

  @Test
  void keysSortByUtf16CodeUnitsNotByCodePoints() {
    assertThat(
            canonical(
                "{\"\\ufb33\":1, \"\\ud83d\\ude00\":2, \"a\":3, \"\\r"
                    + "\":4, \"10\":5, \"9\":6, \"B\":7}"))
        .isEqualTo("{\"\\r\":4,\"10\":5,\"9\":6,\"B\":7,\"a\":3,\"\ud83d\ude00\":2,\"\ufb33\":1}");
  }

  @Test
  void onlyQuotesBackslashesAndControlsAreEscaped() {
    assertThat(canonical("\"\\u20ac\\/\\u000F\\u000a\\b\\t\\f\\u0000\\u0022\\\\\\u007f\""))
        .isEqualTo("\"\u20ac/\\u000f\\n\\b\\t\\f\\u0000\\\"\\\\\u007f\"");
  }

  @Test
  void integersHaveOneSpelling() {
    assertThat(
            canonical(
                " [1e3, 1000.0, -0, 9007199254740991, -9007199254740991, null, true, {}, []] "))
        .isEqualTo("[1000,1000,0,9007199254740991,-9007199254740991,null,true,{},[]]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " ",
        "{",
        "[1",
        "{\"a\":",
        "[1,]",
        "{} {}",
        "{'a':1}",
        "NaN",
        "01",
        "1.5",
        "9007199254740992",
        "-9007199254740992",
        "1e2147483647",
        "1e-2147483647",
        "1e99999999999",
        "{\"a\":1,\"a\":1}",
        "{\"a\":null,\"\\u0061\":1}",
        "\"\\ud800\"",
        "{\"\\udc00\":1}",
        "[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]"
      })
  void ambiguousOrBrokenJsonIsMalformed(String text) {
    assertThatThrownBy(() -> Json.parse(text.getBytes(UTF_8))).isInstanceOf(Malformed.class);
  }

  @Test
  void brokenUtf8AndOversizedInputAreMalformed() {
    assertThatThrownBy(() -> Json.parse(new byte[] {'"', (byte) 0xc0, (byte) 0x80, '"'}))
        .isInstanceOf(Malformed.class)
        .hasMessageContaining("UTF-8");
    assertThatThrownBy(() -> Json.parse(new byte[Json.MAX_BYTES + 1]))
        .isInstanceOf(Malformed.class)
        .hasMessageContaining("too large");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void anEditorsEncodingChangesNothing(String charset) {
    for (String mark : List.of("", "\ufeff")) {
      byte[] saved = (mark + "{\r\n \"a\": \"\u00e9\"\r\n}\r\n").getBytes(Charset.forName(charset));
      assertThat(CanonicalJson.text(Json.parse(saved))).isEqualTo("{\"a\":\"\u00e9\"}");
    }
  }

  @Test
  void valuesWithoutACanonicalFormAreNotWritten() {
    for (JsonNode value :
        List.of(
            Json.object().put("a", 0.5),
            Json.object().put("a", 1L << 53),
            Json.object().put("a", "\ud800x"))) {
      assertThatThrownBy(() -> CanonicalJson.text(value)).isInstanceOf(Malformed.class);
    }
  }

  @Test
  void aFieldBeyondALongIsRefusedRatherThanCut() {
    JsonNode json = Json.object().put("id", BigInteger.TWO.pow(64).add(BigInteger.ONE));
    assertThatThrownBy(() -> Fields.read(json, "body", fields -> fields.id("id")))
        .isInstanceOf(Malformed.class)
        .hasMessageContaining("body.id");
  }

  @Test
  void leftoversOfHandEditingAreNamedInPlainWords() {
    Map.of(
            "// note\n{}", "JSON has no comments; remove this one",
            "```json\n{}\n```", "remove the Markdown backticks around the JSON",
            "{\"a\":1,}", "a comma too many",
            "[1,]", "a comma too many",
            "[NaN]", "token 'NaN'")
        .forEach(
            (text, cause) ->
                assertThatThrownBy(() -> Json.parse(text.getBytes(UTF_8)))
                    .hasMessageEndingWith(cause));
  }
}
