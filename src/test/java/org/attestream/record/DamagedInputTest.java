package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import org.attestream.Damage;
import org.attestream.api.SignInMessage;
import org.attestream.merkle.BadProof;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.Test;

/** Every reader either reads damaged input or throws {@link Malformed}; nothing else escapes. */
class DamagedInputTest {
  private static final int ROUNDS = 3000;

  private static final List<String> VALUES =
      List.of(
          "null",
          "true",
          "0",
          "-1",
          "9007199254740991",
          "\"\"",
          "\"0x\"",
          "\"++\"",
          "[]",
          "[null]",
          "[[1]]",
          "{}");

  private final Random random = new Random(6962);
  private final Receipt receipt = Golden.receipt();

  @Test
  void damagedJsonIsMalformedOrHasAStableCanonicalForm() {
    fuzz(
        Golden.text("receipt.json"),
        true,
        Json::parse,
        json -> assertThat(Json.parse(CanonicalJson.bytes(json))).isEqualTo(json));
  }

  @Test
  void aDamagedEntryIsMalformedOrFailsTheProvidersSignature() {
    Golden.text("entries.jsonl")
        .lines()
        .forEach(
            line ->
                fuzz(
                    line,
                    ROUNDS / 8,
                    true,
                    Entry::parse,
                    entry -> {
                      Endorsement provider =
                          entry.endorsements(MemoryLog.DOMAIN, MemoryLog.PROVIDER.address()).get(0);
                      assertThat(provider.problem().isEmpty())
                          .as(entry.toString())
                          .isEqualTo(entry.toString().equals(line));
                    }));
  }

  @Test
  void aDamagedReceiptIsMalformedOrCanBeSavedAgain() {
    fuzz(
        receipt.toString(),
        true,
        Receipt::parse,
        read -> assertThat(Receipt.fromJson(read.toJson())).isEqualTo(read));
  }

  @Test
  void aDamagedCheckpointIsMalformedOrUnsigned() {
    Checkpoint original = receipt.proof().checkpoint();
    fuzz(
        original.toString(),
        false,
        text(Checkpoint::parse),
        read ->
            assertThat(read.signedBy(MemoryLog.SIGNER.key()))
                .as(read.toString())
                .isEqualTo(read.equals(original)));
  }

  @Test
  void aDamagedProofIsMalformedOrProvesNothing() {
    fuzz(
        receipt.proof().toString(),
        false,
        text(InclusionProof::parse),
        read ->
            assertThat(proves(read)).as(read.toString()).isEqualTo(read.equals(receipt.proof())));
  }

  @Test
  void aDamagedTrustFileIsMalformedOrCanBeSavedAgain() {
    fuzz(
        Golden.text("trust.json"),
        true,
        Trust::parse,
        read -> assertThat(Trust.parse(CanonicalJson.bytes(read.toJson()))).isEqualTo(read));
  }

  @Test
  void aDamagedSignInMessageIsMalformedOrReadExactly() {
    Instant issued = Instant.parse("2026-01-01T00:00:00Z");
    SignInMessage message =
        new SignInMessage(
            URI.create("https://data.example.com"),
            MemoryLog.ALICE.address(),
            "data.example.com/log",
            "abcdefgh12",
            issued,
            issued.plusSeconds(300));
    fuzz(
        message.toString(),
        false,
        text(text -> Map.entry(text, SignInMessage.parse(text))),
        read -> assertThat(read.getValue()).hasToString(read.getKey()));
  }

  private boolean proves(InclusionProof proof) {
    try {
      proof.check(receipt.entry().leafHash());
      return proof.checkpoint().signedBy(MemoryLog.SIGNER.key());
    } catch (BadProof e) {
      return false;
    }
  }

  private static <T> Function<byte[], T> text(Function<String, T> reader) {
    return bytes -> reader.apply(new String(bytes, UTF_8));
  }

  private <T> void fuzz(
      String sample, boolean json, Function<byte[], T> reader, Consumer<T> check) {
    fuzz(sample, ROUNDS, json, reader, check);
  }

  private <T> void fuzz(
      String sample, int rounds, boolean json, Function<byte[], T> reader, Consumer<T> check) {
    check.accept(reader.apply(sample.getBytes(UTF_8)));
    int refused = 0;
    for (int round = 0; round < rounds; round++) {
      byte[] damaged =
          json && round % 3 == 0 ? replaceValue(sample) : new Damage(random).bytes(sample);
      T value;
      try {
        value = reader.apply(damaged);
      } catch (Malformed e) {
        assertThat(e.getMessage())
            .isNotBlank()
            .hasSizeLessThan(1000)
            .doesNotContainPattern("\\p{Cc}");
        refused++;
        continue;
      }
      check.accept(value);
    }
    assertThat(refused).isBetween(1, rounds - 1);
  }

  /** Keeps the JSON valid and canonical, so that the damage reaches the readers of fields. */
  private byte[] replaceValue(String sample) {
    JsonNode root = Json.parse(sample.getBytes(UTF_8));
    JsonNode child = root;
    ObjectNode parent;
    String key;
    do {
      parent = (ObjectNode) child;
      key = pick(parent.properties().stream().map(Map.Entry::getKey).toList());
      child = parent.get(key);
    } while (child.isObject() && random.nextInt(5) > 0);
    if (random.nextInt(6) == 0) {
      parent.remove(key);
    } else {
      parent.set(key, Json.parse(pick(VALUES).getBytes(UTF_8)));
    }
    return CanonicalJson.bytes(root);
  }

  private String pick(List<String> values) {
    return values.get(random.nextInt(values.size()));
  }
}
