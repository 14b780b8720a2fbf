package org.attestream.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.attestream.audit.Verifiers.vector;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.attestream.audit.Verifiers.Case;
import org.attestream.audit.Verifiers.Result;
import org.attestream.audit.Verifiers.Verifier;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.junit.jupiter.api.Test;

class VectorsTest {
  @Test
  void theJavaVerifierGivesTheListedVerdicts() throws Exception {
    JsonNode vectors = Json.parse(vector("manifest.json")).get("vectors");
    assertThat(vectors).isNotEmpty();
    try (RecordedEndpoints endpoints = new RecordedEndpoints()) {
      assertAsListed(Verifiers.run(Verifier.JAVA, cases(vectors, endpoints)), vectors);
    }
  }

  @Test
  void everyKindHasAVector() throws Exception {
    assertThat(Json.parse(vector("manifest.json")).get("vectors").findValuesAsText("name"))
        .containsAll(Stream.of(Kind.values()).map(kind -> "kind-" + kind).toList());
  }

  static List<Case> cases(JsonNode vectors, RecordedEndpoints endpoints) throws Exception {
    List<Case> cases = new ArrayList<>();
    for (JsonNode listed : vectors) {
      cases.add(
          new Case(
              listed.get("name").asText(),
              vector(listed.get("receipt").asText()),
              vector(listed.get("trust").asText()),
              listed.has("payload") ? vector(listed.get("payload").asText()) : null,
              listed.has("chain")
                  ? endpoints.replaying(Json.parse(vector(listed.get("chain").asText())))
                  : null));
    }
    return cases;
  }

  static void assertAsListed(List<Result> results, JsonNode vectors) {
    SoftAssertions softly = new SoftAssertions();
    for (int i = 0; i < vectors.size(); i++) {
      Result result = results.get(i);
      JsonNode listed = vectors.get(i);
      softly
          .assertThat(result.verdict())
          .as("%s", result)
          .isEqualTo(listed.get("verdict").asText());
      if (listed.has("check")) {
        String outcome = result.verdict().equals("wrong") ? " failed" : " unknown";
        softly
            .assertThat(
                result.checks().stream().filter(check -> check.endsWith(outcome)).findFirst())
            .as("%s", result)
            .contains(listed.get("check").asText() + outcome);
      }
    }
    softly.assertAll();
  }
}
