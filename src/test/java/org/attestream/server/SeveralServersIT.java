package org.attestream.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.attestream.Eventually;
import org.attestream.MovableClock;
import org.attestream.TestChain;
import org.attestream.TestDatabase;
import org.attestream.TestServer;
import org.attestream.anchor.AnchorSettings;
import org.attestream.api.Headers;
import org.attestream.api.LogVersion;
import org.attestream.api.Offer;
import org.attestream.cli.Run;
import org.attestream.client.AttestreamClient;
import org.attestream.http.Http;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.http.TestFolder;
import org.attestream.payload.BucketSettings;
import org.attestream.payload.TestS3;
import org.attestream.record.Consent;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.rules.Code;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeveralServersIT {
  @TempDir Path folder;
  private final TestDatabase database = TestDatabase.migrated();
  private BucketSettings bucket;
  private Path secrets;

  @BeforeEach
  void share() throws IOException {
    bucket = TestS3.fresh();
    secrets = Files.createDirectory(folder.resolve("secrets"));
    Files.writeString(secrets.resolve("anchor.key"), TestChain.fundedAccount().exportHex());
  }

  private ServerSettings settings(String name, TestDatabase on) {
    return TestServer.settings(folder.resolve(name), on).secrets(secrets).bucket(bucket);
  }

  private Server start(String name, TestDatabase on, Clock clock) throws IOException {
    return Server.start(settings(name, on), clock);
  }

  private ServeProcess process(String name) throws IOException {
    List<Object> options = new ArrayList<>(TestS3.options(bucket));
    options.addAll(
        List.of(
            "--secrets",
            secrets,
            "--database-url",
            database.ownerUrl(),
            "--rpc",
            TestChain.rpcUrl(),
            "--anchor-every",
            "1s"));
    return new ServeProcess(folder.resolve(name), options.toArray()).start();
  }

  private long number(String query) {
    return Jdbi.create(database.ownerUrl())
        .withHandle(sql -> sql.select(query).mapTo(Long.class).one());
  }

  @Test
  void oneOfTwoIsKilledUnderLoadAndTheOtherGoesOnAnchoring() throws Exception {
    try (ServeProcess first = process("a");
        Server second =
            Server.start(
                settings("b", database).anchoring(Duration.ofSeconds(1), AnchorSettings.DEFAULT),
                Clock.systemUTC());
        WriteLoad load =
            new WriteLoad(
                List.of(first.uri(), second.uri()),
                first.trust(),
                first.providerToken(),
                folder.resolve("load"))) {
      load.awaitMore(80);
      first.kill();
      long size = number("SELECT size FROM head");
      load.awaitMore(30);
      Eventually.holds(
          () ->
              number("SELECT coalesce(max(size), 0) FROM anchors WHERE state IN ('mined', 'final')")
                  > size);
      assertThat(load.check(second.uri(), TestChain.rpcUrl())).isGreaterThan(110);
    }
  }

  @Test
  void aCopyIsMadeByOneServerAtATimeAndAnotherFinishesItAfterAKill() throws Exception {
    String storing =
        "SELECT count(*) FROM pg_locks WHERE relation = 'cached_files'::regclass AND NOT granted"
            + " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())";
    MovableClock clock = new MovableClock();
    try (ServeProcess first = process("a");
        Handle blocker = Jdbi.open(database.ownerUrl())) {
      Http provider = new Http(first.uri(), first.providerToken());
      provider.post("/v1/feeds", "{\"feed\":\"shards\",\"mark\":{\"type\":\"opaque\"}}").ok();
      TestFolder master = new TestFolder().withRandom("a", 1000).withRandom("b", 1000);
      master.upload(provider);
      provider.send("POST", "/v1/feeds/shards/folders?name=day", master.manifest()).ok();
      // The copy stops between storing its first part and recording it.
      blocker.begin().execute("LOCK cached_files IN SHARE MODE");
      SigningKey key = SigningKey.random();
      provider
          .send(
              "PUT",
              "/v1/feeds/shards/streams/" + key.address(),
              "{\"window\":600000}".getBytes(UTF_8))
          .ok();
      Eventually.holds(() -> number(storing) == 1);

      try (TestServer second =
          new TestServer(start("b", database, clock), clock, database, folder.resolve("b"))) {
        Party alice = Party.signIn(second.uri(), second.trust(), key);
        assertThat(
                alice
                    .http()
                    .send("POST", "/v1/feeds/shards/offers", new byte[0], Headers.VERSION, "2")
                    .status())
            .isEqualTo(202);
        assertThat(number(storing)).isEqualTo(1);

        first.kill();
        blocker
            .commit()
            .execute("UPDATE scheduled_tasks SET last_heartbeat = now() - interval '1 minute'");

        Offer offer = TestFolder.offer(alice, new FeedName("shards"));
        TestFolder sealed = TestFolder.download(alice, "/v1/offers/" + offer.sealedHash());
        assertThat(sealed.opened(TestFolder.consent(second, alice, offer)).hash())
            .isEqualTo(master.hash());
      }
    }
  }

  @Test
  void anUpgradeUnderLoadLosesNothingAndEveryServerSeesIt() throws Exception {
    try (Server first = start("a", database, Clock.systemUTC());
        Server second = start("b", database, Clock.systemUTC());
        WriteLoad load =
            new WriteLoad(
                List.of(first.uri(), second.uri()),
                first.trust(),
                first.providerToken(),
                folder.resolve("load"))) {
      load.awaitMore(40);
      Map<String, String> environment =
          Map.of(
              "ATTESTREAM_TOKEN", first.providerToken(),
              "ATTESTREAM_HOME", folder.resolve("home").toString());
      List<CompletableFuture<Run>> upgrades =
          Stream.of(first, second)
              .map(
                  server ->
                      CompletableFuture.supplyAsync(
                          () -> Run.of(environment, "upgrade", "--json", "--server", server.uri())))
              .toList();
      RecordId upgrade = upgrades.get(0).get().receipt().id();
      assertThat(upgrades.get(1).get().receipt().id()).isEqualTo(upgrade);
      load.awaitMore(60);
      for (Server server : List.of(first, second)) {
        assertThat(AttestreamClient.connect(server.uri(), first.trust()).version())
            .isEqualTo(new LogVersion(2, upgrade, 2));
      }
      assertThat(load.check(second.uri(), TestChain.rpcUrl())).isGreaterThan(100);
    }
  }

  @Test
  void sessionsAndOffersCrossServersWhoseClocksDifferAndAnOldDatabaseIsNoticed() throws Exception {
    start("founder", database, Clock.systemUTC()).close();
    TestDatabase old = database.copy();
    try (Server ahead =
            start("a", database, Clock.offset(Clock.systemUTC(), Duration.ofMinutes(1)));
        Server behind =
            start("b", database, Clock.offset(Clock.systemUTC(), Duration.ofMinutes(-1)))) {
      TestServer front = new TestServer(ahead, new MovableClock(), database, folder.resolve("a"));
      TestFeed feed = TestFeed.on(front);
      Party here = feed.subscriber(Early.HOLD);
      feed.publish(3);
      Party there =
          new Party(here.key(), here.domain(), new Http(behind.uri(), here.http().token()));
      List<Long> times = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        Party one = i % 2 == 0 ? there : here;
        Party other = i % 2 == 0 ? here : there;
        Consent consent = one.consentTo(feed.name());
        assertThat(other.consentTo(feed.name()).sealedHash()).isEqualTo(consent.sealedHash());
        String path = "/v1/offers/" + consent.sealedHash() + "/file";
        byte[] sealed = other.http().get(path).ok().response().body();
        assertThat(Hash.sha256(sealed)).isEqualTo(consent.sealedHash());
        assertThat(
                one.http().send("GET", path, new byte[0], "Range", "bytes=5-9").response().body())
            .isEqualTo(Arrays.copyOfRange(sealed, 5, 10));
        Receipt delivery = other.send(consent).receipt();
        assertThat(one.send(consent).id()).isEqualTo(delivery.id());
        times.add(delivery.entry().time());
        times.add(one.send(one.newReport(null, delivery.id())).receipt().entry().time());
      }
      assertThat(times).isSorted();
    }
    try (Server stateless = start("new", old, Clock.systemUTC())) {
      Http.Reply reply =
          new Http(stateless.uri(), stateless.providerToken())
              .post("/v1/feeds", "{\"feed\":\"fork\",\"mark\":{\"type\":\"opaque\"}}");
      assertThat(reply.refused(Code.UNAVAILABLE).text()).contains("does not hold the log");
    }
    assertThatThrownBy(() -> start("newer", TestDatabase.create(), Clock.systemUTC()))
        .hasMessageContaining("the database is empty");
  }
}
