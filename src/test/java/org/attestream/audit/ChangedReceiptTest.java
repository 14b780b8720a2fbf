package org.attestream.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.attestream.audit.Verifiers.vector;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.attestream.audit.Verifiers.Case;
import org.attestream.audit.Verifiers.Verifier;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.attestream.record.LaterLog;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.Test;

/** What a verifier makes of a valid receipt when it, or the endpoint, is spoiled. */
class ChangedReceiptTest {
  Verifier verifier() {
    return Verifier.JAVA;
  }

  @Test
  void anyOneChangedValueOfAnyKindIsWrong() throws Exception {
    byte[] trust = vector("trust/trust.json");
    List<Case> cases = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      for (JsonNode changed : changes(Json.parse(vector("receipts/kind-" + kind + ".json")))) {
        cases.add(new Case(changed.toString(), bytes(changed), trust, null, null));
      }
    }
    assertThat(Verifiers.run(verifier(), cases))
        .hasSizeGreaterThan(400)
        .allMatch(result -> result.verdict().equals("wrong"));
  }

  @Test
  void anUnknownKindCouldNotBeCheckedAndAnyChangeToItIsWrong() throws Exception {
    MemoryLog log = new MemoryLog();
    byte[] trust = bytes(log.trust().toJson());
    JsonNode receipt = new LaterLog(log).lease().receipt(1);
    List<Case> cases =
        new ArrayList<>(List.of(new Case("signed", bytes(receipt), trust, null, null)));
    changes(receipt)
        .forEach(
            changed -> cases.add(new Case(changed.toString(), bytes(changed), trust, null, null)));
    var results = Verifiers.run(verifier(), cases);
    assertThat(results.get(0).verdict()).isEqualTo("could-not-check");
    assertThat(results.get(0).checks()).contains("version unknown", "provider-signature passed");
    assertThat(results.subList(1, results.size()))
        .hasSizeGreaterThan(15)
        .allMatch(result -> result.verdict().equals("wrong"));
  }

  @Test
  void endpointInTroubleIsNeitherAPassNorAnAccusation() throws Exception {
    byte[] receipt = vector("receipts/anchor-not-checked.json");
    byte[] trust = vector("trust/trust.json");
    try (RecordedEndpoints endpoints = new RecordedEndpoints()) {
      List<Case> cases =
          Stream.of(
                  endpoints.hangingUp(),
                  endpoints.always(401, "no such key"),
                  endpoints.always(200, "<html>Sign in to this network</html>"),
                  endpoints.always(200, "null"),
                  endpoints.always(
                      200, "{\"id\":1,\"error\":{\"code\":-32601,\"message\":\"no\"}}"))
              .map(rpc -> new Case(rpc.toString(), receipt, trust, null, rpc))
              .toList();
      assertThat(Verifiers.run(verifier(), cases))
          .allMatch(result -> result.verdict().equals("could-not-check"))
          .allMatch(result -> result.checks().contains("anchor unknown"));
    }
  }

  @Test
  void duplicateOversizedAndDeepInputIsRefusedByName() throws Exception {
    byte[] receipt = vector("receipts/kind-delivery.json");
    byte[] trust = vector("trust/trust.json");
    List<Case> cases = new ArrayList<>();
    Map.of(
            "duplicate key \"a\"", "{\"a\":1,\"a\":1,",
            "too large", "{" + " ".repeat(Json.MAX_BYTES),
            "nested too deeply", "{\"a\":" + "[".repeat(100_000) + "]".repeat(100_000) + ",")
        .forEach(
            (cause, opening) -> {
              cases.add(new Case(cause, reopened(receipt, opening), trust, null, null));
              cases.add(new Case(cause, receipt, reopened(trust, opening), null, null));
            });
    assertThat(Verifiers.run(verifier(), cases))
        .allMatch(result -> !result.verdict().equals("verified"))
        .allMatch(result -> result.reason().toLowerCase(Locale.ROOT).contains(result.name()));
  }

  /** Every copy of the value that differs in one place. */
  static List<JsonNode> changes(JsonNode value) {
    List<JsonNode> all = new ArrayList<>();
    if (value instanceof ObjectNode object) {
      for (Map.Entry<String, JsonNode> field : object.properties()) {
        changes(field.getValue())
            .forEach(changed -> all.add(object.deepCopy().set(field.getKey(), changed)));
      }
    } else if (value instanceof ArrayNode array) {
      for (int i = 0; i < array.size(); i++) {
        for (JsonNode changed : changes(array.get(i))) {
          ArrayNode copy = array.deepCopy();
          copy.set(i, changed);
          all.add(copy);
        }
      }
    } else if (value.isNull()) {
      all.addAll(List.of(LongNode.valueOf(0), TextNode.valueOf("")));
    } else if (value.isNumber()) {
      all.addAll(
          List.of(
              LongNode.valueOf(value.longValue() + 1),
              TextNode.valueOf(value.asText()),
              NullNode.getInstance()));
    } else {
      all.add(NullNode.getInstance());
      String text = value.asText();
      for (MatchResult line : Pattern.compile(".+").matcher(text).results().toList()) {
        int at = line.end() - Math.max(1, line.group().length() / 8);
        all.add(
            TextNode.valueOf(
                text.substring(0, at)
                    + (text.charAt(at) == '2' ? '3' : '2')
                    + text.substring(at + 1)));
      }
    }
    return all;
  }

  private static byte[] reopened(byte[] json, String opening) {
    return (opening + new String(json, UTF_8).substring(1)).getBytes(UTF_8);
  }

  static byte[] bytes(JsonNode json) {
    return json.toString().getBytes(UTF_8);
  }
}
