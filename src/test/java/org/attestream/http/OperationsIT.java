package org.attestream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.attestream.Eventually;
import org.attestream.FaultyRpc;
import org.attestream.TestChain;
import org.attestream.TestDatabase;
import org.attestream.TestServer;
import org.attestream.record.Consent;
import org.attestream.record.Early;
import org.attestream.rules.Code;
import org.attestream.server.Server;
import org.attestream.server.ServerSettings;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OperationsIT {
  @TempDir Path data;

  private static double metric(Http http, String name) {
    String prefix = "attestream_" + name + " ";
    return http.get("/metrics")
        .ok()
        .text()
        .lines()
        .filter(line -> line.startsWith(prefix))
        .mapToDouble(line -> Double.parseDouble(line.substring(prefix.length())))
        .findFirst()
        .orElse(Double.NaN);
  }

  @Test
  void metricsCountAppendsAndGateDecisionsAndFollowAnchors() {
    TestServer server = TestServer.shared();
    Http auditor = new Http(server.uri(), server.auditorToken());
    String admit = "gate_decisions_total{decision=\"admit\"}";
    String owed = "gate_decisions_total{decision=\"report-owed\"}";
    TestFeed feed = TestFeed.on(server);
    feed.publish(2);
    Party party = feed.subscriber(Early.HOLD);
    double admitted = metric(auditor, admit);
    double held = metric(auditor, owed);
    double appends = metric(auditor, "append_seconds_count");
    Consent consent = party.consentTo(feed.name());
    party.send(consent).ok();
    assertThat(metric(auditor, "append_seconds_count")).isEqualTo(appends + 1);
    party.send(consent).ok();
    party.ask(feed.name()).refused(Code.REPORT_OWED);
    assertThat(metric(auditor, admit)).isEqualTo(admitted + 1);
    assertThat(metric(auditor, owed)).isEqualTo(held + 1);

    assertThat(metric(auditor, "unanchored_entries")).isPositive();
    feed.provider().post("/v1/anchors", "").ok();
    assertThat(metric(auditor, "unanchored_entries")).isZero();
    assertThat(metric(auditor, "anchor_age_seconds")).isNotNaN();
    assertThat(metric(auditor, "account_balance_ether")).isStrictlyBetween(999.0, 1000.0);
    party.http().get("/metrics").refused(Code.FORBIDDEN);
    new Http(server.uri(), null).get("/metrics").refused(Code.UNAUTHENTICATED);
  }

  @Test
  void chainTroubleOnlyDegradesButALostDatabaseIsNotReady() throws Exception {
    TestDatabase database = TestDatabase.migrated();
    try (FaultyRpc rpc = new FaultyRpc(TestChain.rpcUrl())) {
      rpc.fail("*", FaultyRpc.Reply.error(-32000, "down at " + rpc.url()));
      try (Server server =
          Server.start(
              TestServer.settings(data, database).chain(rpc.url(), 0), Clock.systemUTC())) {
        Http http = new Http(server.uri(), server.providerToken());
        assertThat(http.get("/health").ok().text())
            .contains("degraded", "down at")
            .doesNotContain(FaultyRpc.API_KEY);
        assertThat(metric(http, "anchoring_failing")).isOne();
        http.get("/health/ready").ok();
        rpc.heal();
        http.post("/v1/anchors", "").ok();
        assertThat(http.get("/health").ok().json().get("status").asText()).isEqualTo("ok");

        Jdbi superuser = Jdbi.create(database.superuserUrl());
        superuser.useHandle(
            sql ->
                sql.createScript(
                        "ALTER TABLE head DISABLE TRIGGER ALL; UPDATE head SET size = size - 1")
                    .execute());
        http.get("/health/ready").refused(Code.UNAVAILABLE);
        assertThat(metric(http, "database_up")).isZero();
        superuser.useHandle(
            sql ->
                sql.createScript(
                        "ALTER TABLE head DISABLE TRIGGER ALL; UPDATE head SET size = size + 1")
                    .execute());
        http.get("/health/ready").ok();

        superuser.useHandle(
            sql -> {
              String name = sql.select("SELECT current_database()").mapTo(String.class).one();
              sql.execute("ALTER DATABASE " + name + " CONNECTION LIMIT 0");
              sql.select(
                      "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname ="
                          + " ? AND pid <> pg_backend_pid()",
                      name)
                  .mapTo(Boolean.class)
                  .list();
            });
        http.get("/health/ready").refused(Code.UNAVAILABLE);
        http.get("/health/live").ok();
      }
    }
  }

  @Test
  void stoppingServerSaysSoAndFinishesAnUploadUnderWay() throws Exception {
    ServerSettings settings =
        TestServer.settings(data, TestDatabase.migrated())
            .stopping(Duration.ofSeconds(2), Duration.ofSeconds(60));
    try (Server server = Server.start(settings, Clock.systemUTC());
        Socket upload = new Socket(server.uri().getHost(), server.uri().getPort())) {
      upload.setSoTimeout(60_000);
      Http http = new Http(server.uri(), server.providerToken());
      http.post("/v1/feeds", "{\"feed\":\"f\",\"mark\":{\"type\":\"opaque\"}}").ok();
      upload
          .getOutputStream()
          .write(
              ("POST /v1/feeds/f/datasets HTTP/1.1\r\n"
                      + "Host: localhost\r\n"
                      + "Content-Length: 8\r\n"
                      + "Authorization: Bearer "
                      + server.providerToken()
                      + "\r\n\r\nhalf")
                  .getBytes(UTF_8));
      http.get("/health/ready").ok();
      CompletableFuture<Void> stopped = CompletableFuture.runAsync(server::close);
      Eventually.holds(() -> http.get("/health/ready").text().contains("stopping"));
      Eventually.holds(() -> !listens(server.uri()));
      assertThat(stopped).isNotDone();
      upload.getOutputStream().write("done".getBytes(UTF_8));
      assertThat(new String(upload.getInputStream().readAllBytes(), UTF_8))
          .startsWith("HTTP/1.1 201")
          .contains("\"proof\"");
      stopped.get(30, java.util.concurrent.TimeUnit.SECONDS);
    }
  }

  private static boolean listens(URI server) {
    try (Socket socket = new Socket(server.getHost(), server.getPort())) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }
}
