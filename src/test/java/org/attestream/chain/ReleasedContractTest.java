package org.attestream.chain;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ReleasedContractTest {
  private static final Path HOME = Path.of(System.getProperty("attestream.home"));

  @Test
  void documentedConstantsAreTheReleasedOnes() throws IOException {
    assertThat(Files.readString(HOME.resolve("docs/reference/contract.md")))
        .contains(
            ReleasedContract.CODE_HASH.toString(),
            ReleasedContract.ANCHORED_TOPIC,
            ReleasedContract.LATEST_SELECTOR);
  }
}
