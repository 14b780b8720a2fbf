package org.attestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.attestream.MovableClock;
import org.attestream.TestChain;
import org.attestream.TestDatabase;
import org.attestream.TestServer;
import org.attestream.http.Http;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.record.Early;
import org.attestream.record.Kind;
import org.attestream.record.LaterLog;
import org.attestream.record.RecordId;
import org.attestream.rules.Fact;
import org.attestream.rules.MemoryLog;
import org.attestream.rules.RandomLog;
import org.attestream.server.Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RestoreCommandIT {
  /** The provider's keys, and an anchor account that can pay. */
  private static void writeKeys(Path secrets) throws IOException {
    Files.createDirectories(secrets);
    Files.writeString(secrets.resolve("provider.key"), MemoryLog.PROVIDER.exportHex());
    Files.writeString(
        secrets.resolve("log.key"), HexFormat.of().formatHex(MemoryLog.hash("log key").bytes()));
    Files.writeString(secrets.resolve("anchor.key"), TestChain.fundedAccount().exportHex());
    for (String name : List.of("fingerprint.key", "sign-in.key")) {
      Files.writeString(
          secrets.resolve(name), HexFormat.of().formatHex(MemoryLog.hash(name).bytes()));
    }
  }

  @Test
  void anUpgradedLogOfEveryKindIsRestoredAndGoesOn(@TempDir Path folder) throws IOException {
    MemoryLog log = RandomLog.generate(1, 700, 60);
    assertThat(log.entries())
        .extracting(entry -> entry.body().kind())
        .containsAll(EnumSet.range(Kind.UPGRADE, Kind.FEED_MARK));
    Path data = folder.resolve("data");
    writeKeys(data.resolve("secrets"));
    TestDatabase database = TestDatabase.create();
    Path export = new LaterLog(log).export(folder.resolve("export"));

    Run restored =
        Run.of(
            Map.of(),
            "restore",
            "--data",
            data,
            "--export",
            export,
            "--database-url",
            database.serverUrl(),
            "--database-owner-url",
            database.ownerUrl(),
            "--allow-unsafe-database",
            "--json");

    assertThat(restored.exits(0).json().path("added").asLong()).isEqualTo(700);
    MovableClock clock = new MovableClock();
    try (TestServer server =
        new TestServer(
            Server.start(TestServer.settings(data, database), clock), clock, database, data)) {
      Http provider = new Http(server.uri(), server.providerToken());
      List<RecordId> standing =
          log.state().facts(Kind.PREPARATION).stream()
              .map(Fact::id)
              .filter(id -> log.state().cancellation(id).isEmpty())
              .toList();
      provider.post("/v1/records/" + standing.get(standing.size() - 1) + "/withdrawal", "{}").ok();
      TestFeed feed = TestFeed.on(server);
      Party reader = feed.subscriber(Early.HOLD);
      feed.publish();
      reader.report(null, reader.fetch(feed.name()));
      provider.post("/v1/anchors", "").ok();

      JsonNode audit =
          Run.of(
                  Map.of(),
                  "audit",
                  "--server",
                  server.uri(),
                  "--token",
                  server.auditorToken(),
                  "--trust",
                  server.trustFile(),
                  "--rpc",
                  server.rpc(),
                  "--anchored-within",
                  "1h",
                  "--json")
              .exits(0)
              .json();
      assertThat(audit.path("anchored").asLong()).isEqualTo(feed.logSize()).isGreaterThan(705);
    }
  }
}
