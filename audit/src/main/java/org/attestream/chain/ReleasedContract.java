package org.attestream.chain;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.attestream.record.Hash;
import org.attestream.record.Hex;
import org.attestream.record.Json;

/** The compiled form of {@code contracts/Anchor.sol}. */
public final class ReleasedContract {
  private static final JsonNode COMPILED = load();

  public static final String CREATION_CODE = COMPILED.path("creationCode").asText();

  /** Keccak-256 of the runtime code. */
  public static final Hash CODE_HASH =
      Hash.keccak(Hex.parse(COMPILED.path("runtimeCode").asText()));

  static final String ANCHORED_TOPIC = keccak("Anchored(address,uint64,bytes32,uint64,uint64)");
  static final String LATEST_SELECTOR = keccak("latest(address)").substring(0, 10);

  private ReleasedContract() {}

  private static String keccak(String signature) {
    return Hash.keccak(signature.getBytes(US_ASCII)).toString();
  }

  private static JsonNode load() {
    try (InputStream in = ReleasedContract.class.getResourceAsStream("Anchor.json")) {
      return Json.parse(requireNonNull(in, "Anchor.json is missing from the jar").readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
