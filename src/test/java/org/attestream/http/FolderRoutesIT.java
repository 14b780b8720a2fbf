package org.attestream.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.attestream.Eventually;
import org.attestream.TestServer;
import org.attestream.api.Headers;
import org.attestream.api.Offer;
import org.attestream.api.dataset.MissingFiles;
import org.attestream.api.dataset.OfferProgress;
import org.attestream.copies.CopySettings;
import org.attestream.payload.FolderBackend;
import org.attestream.record.Consent;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Folder datasets and the copy cache over raw HTTP. */
class FolderRoutesIT {
  private static final int MIB = 1 << 20;
  private static final long CACHE = 8 * MIB;

  private static TestServer server;
  private static Jdbi jdbi;

  private final TestFeed feed = TestFeed.on(server);
  private final Party alice = feed.subscriber(Early.ALLOW);

  @BeforeAll
  static void start() {
    server = TestServer.start(settings -> settings.copies(new CopySettings(CACHE, false, false)));
    jdbi = Jdbi.create(server.database().serverUrl());
    new Http(server.uri(), server.providerToken()).post("/v1/upgrade", "").ok();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static long count(String query, Object... arguments) {
    return jdbi.withHandle(sql -> sql.select(query, arguments).mapTo(Long.class).one());
  }

  private static Path stored(Hash name) throws IOException {
    return new FolderBackend(server.data().resolve("payloads")).local(name);
  }

  private static long storedBytes() throws IOException {
    try (Stream<Path> files = Files.walk(server.data().resolve("payloads"))) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }

  private static void awaitIdleQueue() {
    Eventually.holds(() -> count("SELECT count(*) FROM scheduled_tasks") == 0);
  }

  private static void emptyCache() throws IOException {
    awaitIdleQueue();
    for (byte[] name :
        jdbi.withHandle(
            sql ->
                sql.select("DELETE FROM cached_files RETURNING name").mapTo(byte[].class).list())) {
      Files.deleteIfExists(stored(new Hash(name)));
    }
  }

  private static void forgetOffers() throws IOException {
    emptyCache();
    jdbi.useHandle(sql -> sql.execute("DELETE FROM offers"));
  }

  @Test
  void aFolderIsOneDeliveryAndComesAgainTheSameAfterTheCacheIsEmptied() throws IOException {
    TestFolder master =
        new TestFolder()
            .withRandom("README.md", 10)
            .withRandom("empty", 0)
            .withRandom("train/a.bin", 70_000)
            .withRandom("train/\u00e4.bin", 3);
    master.with("train/twin.bin", master.files().get("train/a.bin")).publish(feed);

    Offer offer = TestFolder.offer(alice, feed.name());
    String offered = "/v1/offers/" + offer.sealedHash();
    TestFolder sealed = TestFolder.download(alice, offered);
    Entry delivery = TestFolder.consent(server, alice, offer);

    assertThat(List.of(offer.files(), offer.size())).containsExactly(5L, 140_013L);
    assertThat(sealed.hash()).isEqualTo(offer.sealedHash());
    assertThat(sealed.files().get("train/twin.bin"))
        .isNotEqualTo(sealed.files().get("train/a.bin"));
    assertThat(sealed.opened(delivery).hash())
        .isEqualTo(offer.payloadHash())
        .isEqualTo(master.hash());
    assertThat(alice.http().get(offered + "/manifest").response().body())
        .isEqualTo(master.manifest());
    emptyCache();
    String delivered = "/v1/records/" + delivery.id();
    assertThat(TestFolder.download(alice, delivered).hash()).isEqualTo(offer.sealedHash());
    assertThat(
            alice
                .http()
                .send("GET", delivered + "/parts/0", new byte[0], "Range", "bytes=0-9")
                .response()
                .body())
        .isEqualTo(sealed.files().get("README.md"));
    alice.http().get(delivered + "/parts/1").refused(Code.NOT_FOUND);
    alice.http().get(delivered + "/file").refused(Code.CLIENT_TOO_OLD);
    Party.signIn(server).http().get(delivered + "/manifest").refused(Code.NOT_OWNER);
  }

  @Test
  void nothingIsPublishedUntilAllHasArrivedWhole() {
    TestFolder folder = new TestFolder().withRandom("a", 100);
    folder.upload(feed.provider());
    Hash late = Hash.sha256(folder.withRandom("b", 100).files().get("b"));
    String asked =
        "{\"hashes\":[\"" + Hash.sha256(folder.files().get("a")) + "\",\"" + late + "\"]}";

    assertThat(feed.provider().post("/v1/files/missing", asked).as(MissingFiles.class).missing())
        .containsExactly(late);
    feed.provider().send("PUT", "/v1/files/" + late, new byte[99]).refused(Code.MALFORMED);
    feed.provider().send("POST", "/v1/files", late.bytes()).refused(Code.MALFORMED);
    assertThat(folder.announce(feed).refused(Code.FILES_MISSING).text()).contains("\\\"b\\\"");
    assertThat(feed.records(Kind.PREPARATION)).isEmpty();
    feed.provider().send("PUT", "/v1/files/" + late, folder.files().get("b")).ok();
    folder.announce(feed).ok();
    folder.with("A", folder.files().get("a")).announce(feed).refused(Code.MALFORMED);
    alice.ask(feed.name()).refused(Code.CLIENT_TOO_OLD);
  }

  @Test
  void copiesAreMadeAheadAsFarAsTheCacheHasRoomAndNeverOutgrowIt() throws IOException {
    forgetOffers();
    long before = storedBytes();
    List<Party> parties = new ArrayList<>(List.of(alice));
    IntStream.range(0, 4).forEach(i -> parties.add(feed.subscriber(Early.HOLD)));
    TestFolder master = new TestFolder().withRandom("0", 2 * MIB).withRandom("1", MIB);
    master.publish(feed);
    awaitIdleQueue();

    assertThat(count("SELECT count(*) FROM offers")).isEqualTo(2);
    for (Party party : parties) {
      Offer offer = TestFolder.offer(party, feed.name());
      TestFolder sealed = TestFolder.download(party, "/v1/offers/" + offer.sealedHash());
      assertThat(sealed.opened(TestFolder.consent(server, party, offer)).hash())
          .isEqualTo(master.hash());
    }
    awaitIdleQueue();
    assertThat(storedBytes() - before).isBetween(3L * MIB, 3L * MIB + CACHE);
  }

  @Test
  void aFileLargerThanTheCacheReachesAClientOfVersionOneAndLeavesNoCopy() throws IOException {
    byte[] master = new TestFolder().withRandom("x", 9 * MIB).files().get("x");
    feed.provider().send("POST", "/v1/feeds/" + feed.name() + "/datasets", master).ok();

    Consent consent = alice.consentTo(feed.name());
    RecordId delivery = alice.send(consent).id();

    assertThat(
            Hash.sha256(
                alice.http().get("/v1/records/" + delivery + "/file").ok().response().body()))
        .isEqualTo(consent.sealedHash());
    assertThat(stored(consent.sealedHash())).doesNotExist();
  }

  @Test
  void aRemakeThatDiffersSendsNoByte() throws IOException {
    Party bob = feed.subscriber(Early.ALLOW);
    feed.publish();
    Consent open = bob.consentTo(feed.name());
    RecordId file = alice.fetch(feed.name());
    emptyCache();
    Files.writeString(stored(open.payloadHash()), "x".repeat(100));

    alice.http().get("/v1/records/" + file + "/file").refused(Code.COPY_LOST);
    bob.http().get("/v1/offers/" + open.sealedHash() + "/file").refused(Code.UNKNOWN_OFFER);
    assertThat(stored(open.sealedHash())).doesNotExist();
  }

  @Test
  void aFailureInTheBackgroundReachesTheConsumerAndIsTriedAgain() throws IOException {
    TestFolder master = new TestFolder().withRandom("a", 100);
    feed.change(alice, "suspension").ok();
    master.publish(feed);
    awaitIdleQueue();
    Path file = stored(Hash.sha256(master.files().get("a")));
    Files.write(file, new byte[100]);
    feed.change(alice, "reinstatement").ok();

    Eventually.holds(
        () ->
            alice
                    .http()
                    .send(
                        "POST",
                        "/v1/feeds/" + feed.name() + "/offers",
                        new byte[0],
                        Headers.VERSION,
                        "2")
                    .status()
                == 503);
    awaitIdleQueue();
    Files.write(file, master.files().get("a"));
    assertThat(TestFolder.offer(alice, feed.name()).payloadHash()).isEqualTo(master.hash());
  }

  @Test
  void aFailureThatNobodyWaitedForIsNotTheAnswerOnceItsCauseIsGone() throws IOException {
    forgetOffers();
    TestFolder master = new TestFolder().withRandom("a", 100);
    master.upload(feed.provider());
    Path file = stored(Hash.sha256(master.files().get("a")));
    Files.write(file, new byte[100]);
    master.announce(feed).ok();
    awaitIdleQueue();
    assertThat(count("SELECT count(*) FROM offers WHERE feed = ?", feed.name().value())).isZero();

    Files.write(file, master.files().get("a"));

    assertThat(TestFolder.offer(alice, feed.name()).payloadHash()).isEqualTo(master.hash());
  }

  @Test
  void aSealedFileThatIsPublishedAsAMasterIsNotDropped() throws IOException {
    feed.publish();
    Consent consent = alice.consentTo(feed.name());
    byte[] sealed =
        alice.http().get("/v1/records/" + alice.send(consent).id() + "/file").response().body();
    feed.provider().send("POST", "/v1/feeds/" + feed.name() + "/datasets", sealed).ok();

    emptyCache();

    assertThat(stored(consent.sealedHash())).hasBinaryContent(sealed);
  }

  @Test
  void anOfferThatADeadServerWasMakingSaysHowFarItIsAndIsTakenOver() {
    feed.change(alice, "suspension").ok();
    RecordId dataset = new TestFolder().withRandom("a", 100).publish(feed);
    awaitIdleQueue();
    jdbi.useHandle(
        sql -> {
          sql.execute(
              "INSERT INTO scheduled_tasks (task_name, task_instance, execution_time, picked,"
                  + " picked_by, last_heartbeat, version) VALUES ('make-offer', ?, now(), true,"
                  + " 'other', now(), 1)",
              feed.name() + ":" + alice.address());
          sql.execute(
              "INSERT INTO offer_progress (consumer, feed, preparation, done, total) VALUES (?, ?,"
                  + " ?, 40, 100)",
              alice.address().bytes(),
              feed.name().value(),
              dataset.value());
        });
    feed.change(alice, "reinstatement").ok();

    Http.Reply waiting =
        alice
            .http()
            .send(
                "POST", "/v1/feeds/" + feed.name() + "/offers", new byte[0], Headers.VERSION, "2");

    assertThat(waiting.status()).isEqualTo(202);
    assertThat(waiting.as(OfferProgress.class))
        .isEqualTo(new OfferProgress(feed.name(), dataset, "shards", 40, 100));
    jdbi.useHandle(
        sql ->
            sql.execute("UPDATE scheduled_tasks SET last_heartbeat = now() - interval '1 minute'"));
    assertThat(TestFolder.offer(alice, feed.name()).preparation()).isEqualTo(dataset);
  }
}
