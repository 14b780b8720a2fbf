package org.attestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.attestream.FaultyRpc;
import org.attestream.TestChain;
import org.attestream.TestDatabase;
import org.attestream.TestServer;
import org.attestream.record.Feed;
import org.attestream.record.Receipt;
import org.attestream.server.Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A provider restores an old copy of its database, and carries on with all its keys. */
class ForkedServerIT {
  @TempDir Path home;

  @Test
  void theCommandLineNoticesTheRollbackAndThenTheFork() throws Exception {
    TestServer first = TestServer.start();
    try (first) {
      create(first.server(), first, "shared").exits(0);
    }
    TestDatabase backup = first.database().copy();
    Receipt lost;
    try (Server server =
        Server.start(TestServer.settings(first.data(), first.database()), first.clock())) {
      create(server, first, "one").exits(0);
      lost = create(server, first, "two").receipt();
    }

    // A server forks only if its operator hides what it has published from it.
    Files.delete(first.data().resolve("checkpoint"));
    try (FaultyRpc chain = chainThatIsDown();
        Server server =
            Server.start(
                TestServer.settings(first.data(), backup).chain(chain.url(), 0), first.clock())) {
      assertThat(run(server, first, "receipt", 0).exits(1).err()).contains("rolled back");
      assertThat(run(server, first, "receipt", lost.id()).exits(1).err()).contains("rolled back");
      assertThat(create(server, first, "shorter").exits(1).err()).contains("rolled back");
      for (String name : List.of("as-long", "longer", "much-longer")) {
        Run run = create(server, first, name).exits(1);
        assertThat(run.err()).contains("forked");
        Receipt receipt = Receipt.fromJson(run.json().get("receipt"));
        assertThat(((Feed) receipt.entry().body()).name()).hasToString(name);

        Path evidence = Path.of(run.err().replaceAll("(?s).* kept in (.*?), with .*", "$1"));
        assertThat(Files.readString(evidence.resolve("remembered.checkpoint")))
            .isEqualTo(lost.proof().checkpoint().toString());
        assertThat(Files.readString(evidence.resolve("shown.checkpoint")))
            .isEqualTo(receipt.proof().checkpoint().toString());
        run(server, first, "verify", evidence.resolve(receipt.id() + ".receipt.json")).exits(0);
      }
      String advice = run(server, first, "receipt", 0).exits(1).err();
      Files.delete(Path.of(advice.replaceAll("(?s).* delete ", "").strip()));
      run(server, first, "receipt", 0).exits(0);
    }
  }

  private static FaultyRpc chainThatIsDown() throws Exception {
    FaultyRpc chain = new FaultyRpc(TestChain.rpcUrl());
    chain.fail("*", FaultyRpc.Reply.error(-32000, "down"));
    return chain;
  }

  private Run create(Server server, TestServer origin, String feed) {
    return run(server, origin, "feed", "create", feed, "--type", "opaque", "--json");
  }

  private Run run(Server server, TestServer origin, Object... args) {
    return Run.of(
        Map.of(
            "ATTESTREAM_HOME", home.toString(),
            "ATTESTREAM_SERVER", server.uri().toString(),
            "ATTESTREAM_TOKEN", server.providerToken(),
            "ATTESTREAM_TRUST", origin.trustFile().toString()),
        args);
  }
}
