package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Base64;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CheckpointTest {
  private final LogKey key = MemoryLog.SIGNER.key();
  private final String text = Golden.text("checkpoint");

  @Test
  void theExampleOfTheSignedNoteSpecificationVerifies() {
    LogKey example =
        LogKey.parse("example.com/foo+530d903a+AekyeRrm56hApGFkyQR4ZCbV54Id2LKaANYcrnKv3U2k");
    byte[] line =
        Base64.getDecoder()
            .decode(
                "Uw2QOkn8srV1yJGh2VYRlL1Tnagv1YEq6TfXppzi2ONncAlTgK7Ztg1ERYNZXsYjOBH3mFXmRKuwHjG1Yu72IneyaQM=");
    assertThat(line).startsWith(example.id());
    assertThat(
            example.verifies(
                "This is an example message.\n".getBytes(UTF_8),
                Arrays.copyOfRange(line, 4, line.length)))
        .isTrue();
  }

  @Test
  void aWitnessesSignatureIsPassedOver() {
    assertThat(
            Checkpoint.parse(text + Checkpoint.DASH + "witness.example AAAAAAAA\n").signedBy(key))
        .isTrue();
  }

  @Test
  void anotherKeyOfTheSameNameDoesNotCount() {
    Checkpoint forged =
        new LogSigner(key.origin(), new byte[32]).sign(Checkpoint.parse(text).head());
    assertThat(forged.signedBy(key)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"a+b", "a\u00a0b", "a\ud800", ""})
  void aKeyNameThatSignedNotesForbidIsMalformed(String name) {
    assertThatThrownBy(() -> Checkpoint.parse(text + Checkpoint.DASH + name + " AAAAAAAA\n"))
        .isInstanceOf(Malformed.class);
  }

  @Test
  void anEmptyOriginOrAPaddedSizeIsMalformed() {
    assertThatThrownBy(() -> Checkpoint.parse(text.substring(key.origin().length())))
        .isInstanceOf(Malformed.class);
    assertThatThrownBy(() -> Checkpoint.parse(text.replaceFirst("\n", "\n0")))
        .isInstanceOf(Malformed.class);
  }
}
