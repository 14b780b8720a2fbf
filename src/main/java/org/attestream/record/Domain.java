package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;

/** A log's EIP-712 domain. Its salt makes a signature worthless in any other log. Thread-safe. */
public final class Domain {
  private static final Eip712Type TYPE =
      Eip712Type.of("EIP712Domain", "string name", "string version", "bytes32 salt");

  private final byte[] separator;

  public Domain(LogKey logKey) {
    Hash salt = Hash.sha256(logKey.toString().getBytes(UTF_8));
    separator =
        TYPE.hash(
            Json.object()
                .put("name", "Attestream")
                .put("version", "1")
                .put("salt", salt.toString()));
  }

  Hash digest(Eip712Type type, JsonNode message) {
    return Eip712Type.digest(separator, type.hash(message));
  }
}
