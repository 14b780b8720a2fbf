package org.attestream.server;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.attestream.Eventually;
import org.attestream.http.Http;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills under write load. {@code -Dkills=100} runs the long version, and {@code -Dseed} another
 * order.
 */
class KillIT {
  @TempDir Path folder;

  @Test
  void noAcknowledgedReceiptIsLostAndTheAuditPasses() throws Exception {
    int kills = Integer.getInteger("kills", 4);
    Random random = new Random(Long.getLong("seed", 1));
    List<Integer> ways =
        new ArrayList<>(IntStream.range(0, kills).map(i -> i % 4).boxed().toList());
    Collections.shuffle(ways, random);
    try (ServeProcess server =
            new ServeProcess(folder.resolve("data"), "--chain-port", 0, "--anchor-every", "2s")
                .start();
        WriteLoad load =
            new WriteLoad(
                List.of(server.uri()),
                server.trust(),
                server.providerToken(),
                folder.resolve("load"))) {
      for (int way : ways) {
        // More than the writers can have under way, so old writes cannot pass for recovery.
        load.awaitMore(20 + random.nextInt(40));
        if (way != 0) {
          server.killChild("postgres", way != 1);
        }
        if (way == 0 || way == 3) {
          server.kill();
          server.start();
        }
      }
      load.awaitMore(20);
      server.killChild("anvil", false);
      load.awaitMore(20);
      Eventually.holds(
          () -> new Http(server.uri(), token(server)).post("/v1/anchors", "").status() == 200);
      System.out.println(
          kills
              + " kills; "
              + load.check(server.uri(), server.localChain())
              + " acknowledged receipts, all in the audited log");
    }
  }

  private static String token(ServeProcess server) {
    try {
      return server.providerToken();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
