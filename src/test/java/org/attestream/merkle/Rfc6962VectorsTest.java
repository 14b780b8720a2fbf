package org.attestream.merkle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import org.attestream.Shared;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** The conformance cases of transparency-dev/merkle. */
class Rfc6962VectorsTest {
  @Test
  void all98InclusionCasesGiveTheExpectedResult() throws IOException {
    // An index above the signed range wraps to a negative one, which must be refused too.
    check(
        "inclusion",
        c ->
            () ->
                Proofs.checkInclusion(
                    c.get("leafIdx").longValue(),
                    c.get("treeSize").longValue(),
                    bytes(c.get("leafHash")),
                    proof(c),
                    bytes(c.get("root"))));
  }

  @Test
  void all98ConsistencyCasesGiveTheExpectedResult() throws IOException {
    check(
        "consistency",
        c ->
            () ->
                Proofs.checkConsistency(
                    c.get("size1").longValue(),
                    c.get("size2").longValue(),
                    bytes(c.get("root1")),
                    bytes(c.get("root2")),
                    proof(c)));
  }

  private static void check(String name, Function<JsonNode, Executable> checker)
      throws IOException {
    List<String> lines = Files.readAllLines(Shared.file("vectors/rfc6962-" + name + ".jsonl"));
    ObjectMapper mapper = new ObjectMapper();
    int refused = 0;
    for (String line : lines) {
      JsonNode vector = mapper.readTree(line);
      if (vector.get("wantErr").booleanValue()) {
        assertThrows(BadProof.class, checker.apply(vector), line);
        refused++;
      } else {
        assertThatCode(checker.apply(vector)::execute).as(line).doesNotThrowAnyException();
      }
    }
    assertThat(lines).hasSize(98);
    assertThat(refused).isEqualTo(92);
  }

  private static byte[] bytes(JsonNode base64) {
    return Base64.getDecoder().decode(base64.asText(""));
  }

  private static List<byte[]> proof(JsonNode vector) {
    List<byte[]> proof = new ArrayList<>();
    vector.get("proof").forEach(hash -> proof.add(bytes(hash)));
    return proof;
  }
}
