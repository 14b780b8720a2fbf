package org.attestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.attestream.TestServer;
import org.attestream.http.Http;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StatementCommandIT {
  @Test
  void providerConsumerAndAuditorGetTheSameStatement(@TempDir Path folder) throws IOException {
    try (TestServer server = TestServer.start()) {
      TestFeed feed = TestFeed.on(server);
      List<Party> parties = Stream.generate(() -> Party.signIn(server)).limit(3).toList();
      for (Party party : parties) {
        feed.provider()
            .send(
                "PUT",
                "/v1/feeds/" + feed.name() + "/streams/" + party.address(),
                "{\"window\":60000,\"price\":\"10.10\",\"currency\":\"EUR\",\"share\":\"10\"}"
                    .getBytes(UTF_8))
            .ok();
      }
      feed.publish(3);
      Party alice = parties.get(0);
      for (int i = 0; i < 3; i++) {
        alice.transfer(alice.report(null, alice.fetch(feed.name())), parties.get(1));
      }
      parties.get(1).fetch(feed.name());
      Map<String, String> env =
          Map.of(
              "ATTESTREAM_SERVER",
              server.uri().toString(),
              "ATTESTREAM_TRUST",
              server.trustFile().toString(),
              "ATTESTREAM_TOKEN",
              server.auditorToken(),
              "ATTESTREAM_HOME",
              folder.resolve("home").toString());

      Run all = Run.of(env, "statement", "--json").exits(0);
      assertThat(all.json()).hasSize(2);
      Path key = Files.writeString(folder.resolve("alice.key"), alice.key().exportHex());
      JsonNode own = Run.of(env, "statement", "--key", key, "--json").exits(0).json();
      assertThat(own).hasSize(1).isSubsetOf(all.json());
      assertThat(own.at("/0/totals").findValuesAsText("amount")).containsExactly("30.30", "30.00");
      assertThat(Run.of(env, "statement", alice.address()).exits(0).out())
          .contains("Total: 30.30 EUR", "10% of a sale for 100");
      Run.of(env, "statement", parties.get(1).address(), "--key", key).exits(1);
      assertThat(Run.of(env, "statement", "--month", "2001-01").exits(0).out())
          .contains("No charges");

      Http.Reply first = feed.provider().get("/v1/statements?limit=1");
      assertThat(
              feed.provider()
                  .get("/v1/statements?after=" + first.json().get("next").asText())
                  .json()
                  .get("items"))
          .containsExactly(all.json().get(1));
      assertThat(feed.provider().get("/v1/statements.csv").ok().text().lines())
          .hasSize(8)
          .containsExactlyElementsOf(
              Run.of(env, "statement", "--csv").exits(0).out().lines().toList());
      assertThat(alice.http().get("/v1/statements.csv").text().lines()).hasSize(7);

      Path export = folder.resolve("export");
      Run.of(env, "export", "--out", export).exits(0);
      assertThat(Run.of(env, "statement", "--export", export, "--json").exits(0).out())
          .isEqualTo(all.out());
      Path entries = export.resolve("entries.jsonl");
      Files.writeString(entries, Files.readString(entries).replace("10.10", "20.10"));
      assertThat(Run.of(env, "statement", "--export", export, "--csv").exits(1).out()).isEmpty();
    }
  }
}
