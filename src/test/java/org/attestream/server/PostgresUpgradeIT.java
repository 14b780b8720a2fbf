package org.attestream.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import org.attestream.TestChain;
import org.attestream.TestJvm;
import org.attestream.http.Http;
import org.attestream.record.Receipt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Both versions are unpacked into one cache, so this also shows that the old one is not reused. */
class PostgresUpgradeIT {
  private static final Path RELEASED_POSTGRES = Path.of("target/tools/postgres-17.5.jar");

  @Test
  void aDataFolderOfTheReleasedPostgresOpensInTheCurrentOne(@TempDir Path folder) throws Exception {
    Path data = folder.resolve("data");
    Path log = data.resolve("postgres/postgres.log");
    Files.writeString(
        Files.createDirectories(data.resolve("secrets")).resolve("anchor.key"),
        TestChain.fundedAccount().exportHex());
    Receipt kept;
    String token;
    try (ServeProcess old =
        new ServeProcess(
                TestJvm.DEFAULT.preferring(RELEASED_POSTGRES), data, "--rpc", TestChain.rpcUrl())
            .start()) {
      token = old.providerToken();
      Http provider = new Http(old.uri(), token);
      provider.post("/v1/feeds", "{\"feed\":\"a\",\"mark\":{\"type\":\"opaque\"}}").ok();
      kept = provider.post("/v1/feeds/a/datasets", "monday").receipt();
    }
    assertThat(log).content().contains("starting PostgreSQL 17.5 ");

    try (Server server =
        Server.start(ServerSettings.local(data).chain(TestChain.rpcUrl(), 0), Clock.systemUTC())) {
      assertThat(log).content().containsPattern("starting PostgreSQL 17\\.[1-9][0-9] ");
      Http provider = new Http(server.uri(), token);
      assertThat(provider.get("/v1/records/" + kept.id()).receipt().entry())
          .isEqualTo(kept.entry());
      assertThat(provider.post("/v1/feeds/a/datasets", "tuesday").receipt().entry().prev())
          .isEqualTo(kept.entry().leafHash());
    }
  }
}
