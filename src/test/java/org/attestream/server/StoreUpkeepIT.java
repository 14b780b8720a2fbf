package org.attestream.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.attestream.Eventually;
import org.attestream.TestDatabase;
import org.attestream.TestServer;
import org.attestream.api.Offer;
import org.attestream.cli.Run;
import org.attestream.copies.CopyIndex;
import org.attestream.copies.CopySettings;
import org.attestream.http.Http;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.http.TestFolder;
import org.attestream.payload.Backend;
import org.attestream.payload.BucketSettings;
import org.attestream.payload.FolderBackend;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.payload.TestS3;
import org.attestream.record.Delivery;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sweep, the cache and restore together, in a folder and in a bucket. */
class StoreUpkeepIT {
  private static final long LARGE = 64 << 20;
  private static final String LICENSED =
      "{\"window\":600000,\"licence\":{\"hash\":\"%s\",\"title\":\"Terms\"}}";

  @TempDir Path work;
  private final Closer closer = new Closer();
  private @Nullable BucketSettings bucket;
  private TestServer server;
  private PayloadStore store;

  private void start(boolean inBucket) throws IOException {
    bucket = inBucket ? TestS3.fresh() : null;
    server = TestServer.start(settings -> configure(settings, LARGE));
    provider().post("/v1/upgrade", "").ok();
    store =
        bucket == null
            ? new PayloadStore(
                new FolderBackend(server.data().resolve("payloads")),
                server.data().resolve("test-staging"))
            : Payloads.open(
                    bucket, closer.register(new DataFolder(work.resolve("view"), null)), closer)
                .store();
  }

  private ServerSettings configure(ServerSettings settings, long cache) {
    return settings.bucket(bucket).copies(new CopySettings(cache, false, bucket != null));
  }

  /** The server must be closed. */
  private void resume(TestDatabase database, long cache) throws IOException {
    server =
        new TestServer(
            Server.start(
                configure(TestServer.settings(server.data(), database), cache), server.clock()),
            server.clock(),
            database,
            server.data());
  }

  @AfterEach
  void stop() {
    server.close();
    closer.close();
  }

  private Http provider() {
    return new Http(server.uri(), server.providerToken());
  }

  private Party again(Party party) {
    return Party.signIn(server.uri(), server.trust(), party.key());
  }

  private Set<Hash> stored() {
    Set<Hash> names = new HashSet<>();
    try {
      for (int section = 0; section < Backend.SECTIONS; section++) {
        store.list(section, names::addAll);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return names;
  }

  private void execute(String statement) {
    Jdbi.create(server.database().ownerUrl()).useHandle(sql -> sql.execute(statement));
  }

  private void await(String condition) {
    Jdbi jdbi = Jdbi.create(server.database().ownerUrl());
    Eventually.holds(
        () -> jdbi.withHandle(sql -> sql.select("SELECT " + condition).mapTo(Boolean.class).one()));
  }

  private void sweepAfter(int days) throws IOException {
    server.close();
    execute(
        "UPDATE file_holds SET master_until = master_until - interval '%1$s days', copy_until = copy_until - interval '%1$s days'"
            .formatted(days));
    execute("UPDATE chores SET saved = now() - interval '2 days'");
    resume(server.database(), LARGE);
    await("position = 0 AND saved > now() - interval '1 day' FROM chores WHERE name = 'list'");
  }

  private Hash upload(String text) {
    byte[] content = text.getBytes(UTF_8);
    provider().send("PUT", "/v1/files/" + Hash.sha256(content), content).ok();
    return Hash.sha256(content);
  }

  private Entry receive(Party party, TestFeed feed) {
    return TestFolder.consent(server, party, TestFolder.offer(party, feed.name()));
  }

  private static Hash sealedHash(Entry delivery) {
    return ((Delivery) delivery.body()).statement().sealedHash();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theSweepRemovesOnlyWhatNothingHasNamedForAWeek(boolean inBucket) throws IOException {
    start(inBucket);
    TestFeed feed = TestFeed.on(server);
    Party alice = feed.subscriber(Early.ALLOW);
    Party waiting = feed.subscriber(Early.ALLOW);
    Hash licence =
        Hash.parse(
            provider()
                .send("POST", "/v1/licences", "Do no harm.".getBytes(UTF_8))
                .ok()
                .json()
                .get("hash")
                .asText());
    provider()
        .send(
            "PUT",
            "/v1/feeds/" + TestFeed.on(server).name() + "/streams/" + alice.address(),
            LICENSED.formatted(licence).getBytes(UTF_8))
        .ok();
    new TestFolder().withRandom("a", 100).withRandom("b", 100).publish(feed);
    receive(alice, feed);
    TestFolder.offer(waiting, feed.name());
    for (int i = 0; i < 2; i++) {
      feed.publish();
      alice.fetch(feed.name());
    }
    await("NOT EXISTS (SELECT FROM scheduled_tasks)");
    Set<Hash> named = stored();
    upload("abandoned");
    Hash resumed = upload("resumed");
    try (StagedFile leftover = store.stage(out -> out.write(1))) {
      store.keep(leftover);
    }
    // As after a restore, nothing but the log and the offers says what the files are.
    server.close();
    execute("DELETE FROM cached_files");
    execute("DELETE FROM file_holds");
    execute("UPDATE chores SET position = CASE name WHEN 'adopt' THEN 1000000 ELSE 0 END");

    sweepAfter(0);
    assertThat(stored()).hasSize(named.size() + 3);
    execute("UPDATE file_holds SET copy_until = copy_until - interval '2 days'");
    provider().post("/v1/files/missing", "{\"hashes\":[\"" + resumed + "\"]}").ok();
    sweepAfter(6);

    named.add(resumed);
    assertThat(stored()).contains(licence).isEqualTo(named);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void afterARestoreTheCacheAdoptsAFoldersCopyAndItComesAgain(boolean inBucket) throws IOException {
    start(inBucket);
    TestFeed feed = TestFeed.on(server);
    TestFolder master = new TestFolder().withRandom("a", 1000).withRandom("b/c", 10);
    master.publish(feed);
    Set<Hash> masters = stored();
    Party alice = feed.subscriber(Early.ALLOW);
    Entry delivery = receive(alice, feed);
    Path export = work.resolve("export");
    Run.of(
            Map.of(),
            "export",
            "--out",
            export,
            "--server",
            server.uri(),
            "--token",
            server.auditorToken(),
            "--trust",
            server.trustFile())
        .exits(0);
    server.close();
    TestDatabase restored = TestDatabase.create();
    List<Object> restore =
        new ArrayList<>(
            List.of(
                "restore",
                "--data",
                server.data(),
                "--export",
                export,
                "--database-url",
                restored.serverUrl(),
                "--database-owner-url",
                restored.ownerUrl(),
                "--allow-unsafe-database"));
    if (bucket != null) {
      restore.addAll(TestS3.options(bucket));
    }
    Hash lost = Hash.sha256(master.files().get("a"));
    store.delete(lost);

    assertThat(Run.of(Map.of(), restore.toArray()).exits(0).err())
        .contains("lacks 1 of the files", lost.toString());
    resume(restored, 0);
    await("position > 0 FROM chores WHERE name = 'adopt'");
    assertThat(stored())
        .as("a copy that cannot be made again stays")
        .hasSize(masters.size() - 1 + 2);

    master.upload(provider());
    server.close();
    assertThat(Run.of(Map.of(), restore.toArray()).exits(0).err()).doesNotContain("lacks");
    resume(restored, 0);
    await("count(*) = 0 FROM file_holds WHERE delivery IS NOT NULL");
    assertThat(stored()).isEqualTo(masters);
    assertThat(TestFolder.download(again(alice), "/v1/records/" + delivery.id()).hash())
        .isEqualTo(sealedHash(delivery));
  }

  @Test
  void copiesOfAnArchiveAndOfAFolderOfImagesOutlastTheCacheAndTheSweep() throws IOException {
    start(false);
    byte[] image = Files.readAllBytes(Path.of("src/test/resources/golden/image-v1/master.png"));
    ByteArrayOutputStream archive = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(archive)) {
      zip.putNextEntry(new ZipEntry("a.md"));
      Files.copy(Path.of("src/test/resources/golden/document-v1/master.md"), zip);
    }
    TestFeed documents = feedOf("document");
    TestFeed images = feedOf("image");
    provider().send("POST", "/v1/feeds/document/datasets?name=a.zip", archive.toByteArray()).ok();
    new TestFolder().with("a.png", image).publish(images);
    receive(documents.subscriber(Early.ALLOW), documents);
    receive(images.subscriber(Early.ALLOW), images);
    await("NOT EXISTS (SELECT FROM scheduled_tasks)");
    Set<Hash> before = stored();
    execute("DELETE FROM offers");

    sweepAfter(0);
    await("position >= size FROM chores, head WHERE name = 'adopt'");
    sweepAfter(30);

    assertThat(stored()).hasSize(7).isEqualTo(before);
    assertThat(provider().get("/metrics").text()).contains("attestream_copy_cache_bytes 0");
  }

  private TestFeed feedOf(String type) {
    provider()
        .post("/v1/feeds", "{\"feed\":\"%1$s\",\"mark\":{\"type\":\"%1$s\"}}".formatted(type))
        .ok();
    return new TestFeed(server, new FeedName(type), provider());
  }

  @Test
  void nothingIsSweptOrMadeWhileTheDatabaseIsBehindThePublishedLog() throws IOException {
    start(false);
    TestFeed feed = TestFeed.on(server);
    Party alice = feed.subscriber(Early.ALLOW);
    server.close();
    TestDatabase old = server.database().copy();
    resume(server.database(), LARGE);
    new TestFeed(server, feed.name(), provider()).publish();
    server.close();
    Set<Hash> before = stored();
    Jdbi jdbi = Jdbi.create(old.ownerUrl());
    jdbi.useHandle(
        sql -> {
          before.forEach(
              name ->
                  sql.execute("INSERT INTO file_holds (name) VALUES (?)", (Object) name.bytes()));
          sql.execute("UPDATE chores SET saved = now() - interval '2 days'");
          sql.execute("DELETE FROM scheduled_tasks");
          sql.execute(
              "INSERT INTO scheduled_tasks (task_name, task_instance, execution_time, picked,"
                  + " version) VALUES ('make-offer', ?, now(), false, 1)",
              feed.name() + ":" + alice.address());
        });

    try (ServeProcess behind =
        new ServeProcess(
                server.data().toAbsolutePath(),
                "--database-url",
                old.ownerUrl(),
                "--rpc",
                server.rpc(),
                "--allow-unsafe-database")
            .start()) {
      Eventually.holds(
          () ->
              behind.log().contains("Cleaning up failed")
                  && behind.log().contains("Taking offers from the queue failed"));
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }

    assertThat(stored()).isNotEmpty().isEqualTo(before);
    List<Long> versions =
        jdbi.withHandle(
            sql -> sql.select("SELECT version FROM scheduled_tasks").mapTo(Long.class).list());
    assertThat(versions).containsExactly(1L);
  }

  @Test
  void aSignedUrlNeedsNoTokenAndExpiresAndASmallerCacheHoldsAfterARestart() throws IOException {
    start(true);
    TestFeed feed = TestFeed.on(server);
    Party alice = feed.subscriber(Early.ALLOW);
    new TestFolder().withRandom("a", 2 << 20).publish(feed);
    Offer offer = TestFolder.offer(alice, feed.name());
    String part = "/v1/offers/" + offer.sealedHash() + "/parts/0";

    Http.Reply redirect = alice.http().send("GET", part, new byte[0], "Attestream-Direct", "true");

    assertThat(redirect.status()).isEqualTo(307);
    assertThat(redirect.header("Location")).contains("X-Amz-Expires=300");
    assertThat(get(URI.create(redirect.header("Location"))).ok().response().body())
        .isEqualTo(alice.http().get(part).ok().response().body());
    Entry delivery = TestFolder.consent(server, alice, offer);
    Hash index = CopyIndex.name(((Delivery) delivery.body()).key());
    URI brief = store.file(index).signedUrl(Duration.ofSeconds(2)).orElseThrow();
    Eventually.holds(() -> get(brief).status() == 403);
    await("NOT EXISTS (SELECT FROM scheduled_tasks)");
    assertThat(provider().get("/metrics").text())
        .contains(
            "attestream_copy_cache_bytes " + (double) ((2 << 20) + 4096),
            "attestream_queued_offers 0");

    int before = stored().size();
    server.close();
    resume(server.database(), 1 << 20);
    await("coalesce(sum(size), 0) <= 1 << 20 FROM cached_files");
    assertThat(stored().size()).isLessThan(before);
    assertThat(TestFolder.download(again(alice), "/v1/records/" + delivery.id()).hash())
        .isEqualTo(offer.sealedHash());
  }

  private static Http.Reply get(URI signed) {
    return new Http(URI.create("http://" + signed.getAuthority()), null)
        .get(signed.getRawPath() + "?" + signed.getRawQuery());
  }
}
