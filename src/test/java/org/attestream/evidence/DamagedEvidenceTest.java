package org.attestream.evidence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.attestream.Damage;
import org.attestream.audit.Check;
import org.attestream.audit.Misbehaviour;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.record.CanonicalJson;
import org.attestream.record.Checkpoint;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Trust;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.Test;

/** The readers of what a stranger may hand over: a claim, a mark, a proof of misbehaviour. */
class DamagedEvidenceTest {
  private final Damage damage = new Damage(new Random(712));

  @Test
  void aDamagedClaimIsMalformedOrCanBeSavedAgain() {
    Claim claim =
        new Claim(
            2,
            new RecordId(1),
            "leak.csv",
            Hash.sha256(new byte[0]),
            1e-6,
            3,
            List.of(
                new Claim.Accusation(
                    MemoryLog.ALICE.address(),
                    MarkKey.parse("0x" + "ab".repeat(32)),
                    12.5,
                    List.of(new RecordId(4)),
                    new RecordId(2),
                    List.of(new RecordId(5)))));
    damage.json(
        claim.toJson().toString(),
        Claim::parse,
        read ->
            assertThat(Claim.parse(CanonicalJson.bytes(read.toJson())).toJson())
                .isEqualTo(read.toJson()));
  }

  @Test
  void aDamagedMarkIsMalformedOrHasAStableNormalForm() throws IOException {
    for (String sample :
        List.of(
            Files.readString(Path.of("src/test/resources/golden/table-v1/mark.json")),
            Files.readString(Path.of("src/test/resources/golden/document-v1/mark.json")),
            "{\"type\":\"image\"}")) {
      damage.json(
          Mark.parse(Json.parse(sample.getBytes(UTF_8))).toJson().toPrettyString(),
          bytes -> Mark.parse(Json.parse(bytes)),
          read -> assertThat(Mark.parse(read.toJson()).toJson()).isEqualTo(read.toJson()));
    }
  }

  @Test
  void noDamageTurnsAnHonestLogIntoAProofOfMisbehaviour() throws IOException {
    Receipt receipt =
        Receipt.parse(Files.readAllBytes(Path.of("src/test/resources/golden/receipt.json")));
    Trust trust = Trust.parse(Files.readAllBytes(Path.of("src/test/resources/golden/trust.json")));
    Checkpoint checkpoint = receipt.proof().checkpoint();
    damage.json(
        new Misbehaviour(receipt, checkpoint, checkpoint.head(), List.of()).toJson().toString(),
        Misbehaviour::parse,
        read ->
            assertThat(read.check(trust))
                .anyMatch(check -> check.outcome() == Check.Outcome.FAILED));
  }
}
