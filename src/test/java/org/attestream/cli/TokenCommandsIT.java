package org.attestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.attestream.Damage;
import org.attestream.TestServer;
import org.attestream.cli.internal.operator.SignInOptions;
import org.attestream.cli.internal.operator.Sizes;
import org.attestream.http.Http;
import org.attestream.internal.terminal.DurationText;
import org.attestream.server.Server;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TokenCommandsIT {
  @TempDir Path folder;

  private Run run(Server server, String token, Object... args) {
    return Run.of(
        Map.of(
            "ATTESTREAM_HOME",
            folder.resolve("home").toString(),
            "ATTESTREAM_SERVER",
            server.uri().toString(),
            "ATTESTREAM_TOKEN",
            token),
        args);
  }

  private static int status(Server server, String token) {
    return new Http(server.uri(), token).get("/v1/feeds").status();
  }

  @Test
  void tokensAreIssuedExpireAndStayRevokedOnEveryServer() throws IOException {
    TestServer first = TestServer.start();
    String provider = first.providerToken();
    try (first;
        Server other =
            Server.start(
                TestServer.settings(folder.resolve("other"), first.database())
                    .secrets(first.data().resolve("secrets")),
                first.clock())) {
      Server server = first.server();
      String brief =
          run(
                  server,
                  provider,
                  "token",
                  "issue",
                  "auditor",
                  "--label",
                  "Q1 'audit'",
                  "--expires-in",
                  "1h")
              .exits(0)
              .out()
              .strip();
      JsonNode spare =
          run(server, provider, "token", "issue", "provider", "--json").exits(0).json();
      assertThat(status(other, brief)).isEqualTo(200);
      run(server, brief, "token", "list").exits(1);
      run(server, provider, "token", "issue", "party").exits(2);
      assertThat(run(server, provider, "token", "revoke", "999").err()).contains("no token 999");
      List<String> rows =
          Jdbi.create(first.database().ownerUrl())
              .withHandle(
                  sql -> sql.select("SELECT tokens::text FROM tokens").mapTo(String.class).list());
      assertThat(rows).hasSize(6).noneMatch(row -> row.contains(brief.substring(4)));

      first.clock().advance(Duration.ofHours(1));
      assertThat(status(server, brief)).isEqualTo(401);
      assertThat(run(server, provider, "token", "list").exits(0).out())
          .containsPattern("auditor +expired .*Q1 'audit'")
          .doesNotContain("ats_");

      assertThat(status(other, provider)).isEqualTo(200);
      run(server, provider, "token", "revoke", "1").exits(0);
      assertThat(status(server, provider)).isEqualTo(401);
      first.clock().advance(Duration.ofSeconds(2));
      assertThat(status(other, provider)).isEqualTo(401);
      assertThat(status(other, spare.get("token").asText())).isEqualTo(200);
    }
    for (Duration later : List.of(Duration.ZERO, Duration.ofDays(365))) {
      first.clock().advance(later);
      try (Server again =
          Server.start(TestServer.settings(first.data(), first.database()), first.clock())) {
        assertThat(status(again, provider)).isEqualTo(401);
        provider = Files.readString(first.data().resolve("provider.token")).strip();
        assertThat(status(again, provider)).isEqualTo(200);
        assertThat(again.auditorToken().equals(first.auditorToken())).isEqualTo(later.isZero());
      }
    }
  }

  @Test
  void badLimitsAreRefusedBeforeAnythingStarts() {
    Map.of(
            "MAX_REQUESTS",
            "0",
            "MAX_FILE_SIZE",
            "lots",
            "MAX_JSON_SIZE",
            "1GiB",
            "PUBLIC_URL",
            "example.com",
            "TOKEN_LIFETIME",
            "0s",
            "TLS_KEY",
            "key.pem")
        .forEach(
            (name, value) ->
                Run.of(
                        Map.of("ATTESTREAM_" + name, value),
                        "serve",
                        "--port",
                        "0",
                        "--data",
                        folder.resolve("data"))
                    .exits(2));
    assertThat(folder.resolve("data")).doesNotExist();
    assertThat(Stream.of("7", "64KiB", " 5 mb", "16GiB").map(Sizes::parse))
        .containsExactly(7L, 65_536L, 5_000_000L, 16L << 30);
    assertThat(SignInOptions.site("HTTPS://Data.Example.com:443/"))
        .hasToString("https://data.example.com");
  }

  @Test
  void damagedDurationsAndSizesAreMalformedOrReadSoundly() {
    Damage damage = new Damage(new Random(1));
    damage.text(
        "1d12h30m15s500ms",
        DurationText::parse,
        read -> assertThat(DurationText.parse(DurationText.format(read))).isEqualTo(read));
    damage.text("1000000 GiB", Sizes::parse, read -> assertThat(read).isNotNegative());
  }
}
