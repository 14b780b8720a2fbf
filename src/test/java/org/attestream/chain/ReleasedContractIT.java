package org.attestream.chain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.nio.file.Path;
import org.attestream.record.Json;
import org.junit.jupiter.api.Test;

class ReleasedContractIT {
  private static final Path HOME = Path.of(System.getProperty("attestream.home"));

  @Test
  void shippedCodeIsWhatTheSourceCompilesTo() throws Exception {
    Process solc =
        new ProcessBuilder("node", HOME.resolve("contracts/compile.js").toString())
            .redirectErrorStream(true)
            .start();
    String compiled = new String(solc.getInputStream().readAllBytes(), UTF_8);
    assertThat(solc.waitFor()).as(compiled).isZero();
    try (InputStream shipped = ReleasedContract.class.getResourceAsStream("Anchor.json")) {
      assertThat(Json.parse(compiled.getBytes(UTF_8)))
          .isEqualTo(Json.parse(shipped.readAllBytes()));
    }
  }
}
