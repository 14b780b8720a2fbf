package org.attestream.record;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.attestream.Shared;
import org.attestream.record.Eip712Type.Member;
import org.junit.jupiter.api.Test;

/** The typed-data cases of ethers.js. */
class Eip712VectorsTest {
  private static final List<Member> DOMAIN =
      List.of(
          new Member("string", "name"),
          new Member("string", "version"),
          new Member("uint256", "chainId"),
          new Member("address", "verifyingContract"),
          new Member("bytes32", "salt"));

  @Test
  void all130CasesGiveTheEncodingAndDigestOfEthers() throws IOException {
    JsonNode cases = new ObjectMapper().readTree(Shared.file("vectors/eip712.json").toFile());
    assertThat(cases.size()).isEqualTo(130);
    for (JsonNode vector : cases) {
      Map<String, List<Member>> structs = new HashMap<>();
      for (Map.Entry<String, JsonNode> struct : vector.get("types").properties()) {
        List<Member> members = new ArrayList<>();
        struct
            .getValue()
            .forEach(m -> members.add(new Member(m.get("type").asText(), m.get("name").asText())));
        structs.put(struct.getKey(), members);
      }
      JsonNode domain = vector.get("domain");
      List<Member> present =
          DOMAIN.stream().filter(member -> domain.hasNonNull(member.name())).toList();
      byte[] separator =
          new Eip712Type("EIP712Domain", Map.of("EIP712Domain", present)).hash(domain);
      Eip712Type type = new Eip712Type(vector.get("primaryType").asText(), structs);
      String name = vector.get("name").asText();

      assertThat(Hex.format(type.encode(vector.get("data"))))
          .as(name)
          .isEqualTo(vector.get("encoded").asText());
      assertThat(Eip712Type.digest(separator, type.hash(vector.get("data"))).toString())
          .as(name)
          .isEqualTo(vector.get("digest").asText());
    }
  }
}
