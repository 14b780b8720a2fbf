package org.attestream.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.attestream.audit.Verifiers.vector;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Stream;
import org.attestream.Browser;
import org.attestream.audit.Verifiers.Case;
import org.attestream.audit.Verifiers.Result;
import org.attestream.audit.Verifiers.Verifier;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.junit.jupiter.api.Test;

class VectorsIT {
  @Test
  void vectorsAreWhatTheirGeneratorWrites() throws Exception {
    Browser.node("audit/vectors/generate.mjs", "--check");
  }

  @Test
  void ethersAcceptsEverySignatureOfEveryKindInTheUpgradedGoldenLog() throws Exception {
    Browser.node(
        Stream.concat(
                Stream.of("src/test/browser/golden-signatures.mjs"),
                Stream.of(Kind.values()).map(Kind::toString))
            .toArray(String[]::new));
  }

  @Test
  void bothVerifiersGiveTheListedVerdictsAndAgreeOnEveryCheck() throws Exception {
    JsonNode vectors = Json.parse(vector("manifest.json")).get("vectors");
    assertThat(vectors).isNotEmpty();
    try (RecordedEndpoints endpoints = new RecordedEndpoints()) {
      List<Case> cases = VectorsTest.cases(vectors, endpoints);
      List<Result> java = Verifiers.run(Verifier.JAVA, cases);
      VectorsTest.assertAsListed(java, vectors);
      List<Result> browser = Verifiers.run(Verifier.BROWSER, cases);
      VectorsTest.assertAsListed(browser, vectors);
      for (int i = 0; i < cases.size(); i++) {
        assertThat(browser.get(i).checks()).as(cases.get(i).name()).isEqualTo(java.get(i).checks());
      }
    }
  }
}
