package org.attestream.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.attestream.TestServer;
import org.attestream.api.ApiJson;
import org.attestream.api.Offer;
import org.attestream.api.dataset.FolderLayout;
import org.attestream.api.dataset.OfferProgress;
import org.attestream.http.Http;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.http.TestFolder;
import org.attestream.internal.io.FolderHash;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Delivery;
import org.attestream.record.Early;
import org.attestream.record.Kind;
import org.attestream.record.Manifest;
import org.attestream.record.RecordId;
import org.attestream.record.SealKey;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Folder datasets, and races between machines, through a server that may lie. */
class FolderFetchIT {
  private static final String OFFERS = "POST /v1/feeds/.*/offers";
  private static final String CONSENT = "POST /v1/deliveries";

  private static TestServer server;

  private final TestFeed feed = TestFeed.on(server);
  private final Party consumer = feed.subscriber(Early.ALLOW);
  private final TestFolder master =
      new TestFolder()
          .withRandom("a.bin", 3000)
          .with("empty", new byte[0])
          .withRandom("sub/deep/b.bin", 70_000);

  @TempDir Path inbox;
  @TempDir Path elsewhere;
  private LyingProxy proxy;
  private PartyClient party;

  @BeforeAll
  static void start() {
    server = TestServer.start();
    new Http(server.uri(), server.providerToken()).post("/v1/upgrade", "").ok();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @BeforeEach
  void connect() throws IOException {
    proxy = new LyingProxy(server.uri(), consumer.key());
    party = AttestreamClient.connect(proxy.uri(), server.trust()).party(consumer.key());
  }

  @AfterEach
  void disconnect() {
    proxy.close();
  }

  private PartyClient direct() {
    return AttestreamClient.connect(server.uri(), server.trust()).party(consumer.key());
  }

  private Fetched fetch() throws IOException {
    return party.fetch(feed.name(), inbox);
  }

  private void assertSaved(Fetched fetched) throws IOException {
    assertThat(FolderHash.ofFileOrFolder(fetched.file()))
        .isEqualTo(Inbox.signed(fetched.receipt()).payloadHash());
    assertThat(inbox.toFile().list())
        .noneMatch(name -> name.contains(".sealed") || name.contains(".part"));
    assertThat(feed.records(Kind.DELIVERY)).hasSize(1);
  }

  private void assertNotSigned(String why) {
    assertThatThrownBy(this::fetch).hasMessageContaining(why);
    assertThat(proxy.requests).doesNotContain(CONSENT);
  }

  private long count(String request) {
    return proxy.requests.stream().filter(line -> line.matches(request)).count();
  }

  private SealedCopy signedAndNotOpened() throws IOException {
    proxy.alterOnce(CONSENT, reply -> reply.status = 500);
    assertThatThrownBy(this::fetch).isInstanceOf(Unreachable.class);
    try (Stream<Path> all = Files.list(inbox)) {
      return new SealedCopy(
          all.filter(path -> path.toString().endsWith(".sealed")).findFirst().orElseThrow());
    }
  }

  /** As when the stream has gone on to another offer. */
  private static void forgetOffers() {
    Jdbi.create(server.database().serverUrl()).useHandle(sql -> sql.execute("DELETE FROM offers"));
  }

  private Delivery delivery() {
    return (Delivery)
        party.receipt(RecordId.parse(feed.records(Kind.DELIVERY).get(0))).entry().body();
  }

  @Test
  void aBrokenDownloadGoesOnWithinItsPart() throws IOException {
    master.withRandom("large", 17 << 20).publish(feed);
    PartyClient client = direct();
    CheckedOffer offer = client.offer(feed.name());
    assertThatThrownBy(
            () ->
                client.receive(
                    offer,
                    inbox,
                    (bytes, total) -> {
                      if (bytes > 9 << 20) {
                        throw new CancellationException();
                      }
                    }))
        .isInstanceOf(CancellationException.class);
    assertThat(inbox).isDirectoryNotContaining("glob:**-shards");

    List<Long> seen = new CopyOnWriteArrayList<>();
    Fetched fetched = client.receive(offer, inbox, (bytes, total) -> seen.add(bytes));
    assertThat(seen)
        .noneMatch(bytes -> bytes > 100_000 && bytes < 8 << 20)
        .endsWith(offer.offer().size());
    assertSaved(fetched);
    assertThat(FolderHash.ofFileOrFolder(fetched.file())).isEqualTo(master.hash());
  }

  @Test
  void anOfferThatIsNotReadyIsWaitedForAndTheTrainerGetsTheFolder() throws Exception {
    RecordId dataset = master.publish(feed);
    OfferProgress half = new OfferProgress(feed.name(), dataset, "shards", 1, 2);
    proxy.alterOnce(
        OFFERS,
        reply -> {
          reply.status = 202;
          reply.body = ApiJson.bytes(half);
        });
    List<OfferProgress> seen = new ArrayList<>();
    Subscription.Listener listener =
        new Subscription.Listener() {
          @Override
          public void preparing(OfferProgress progress) {
            seen.add(progress);
          }
        };
    try (Subscription subscription = new Subscription(party, feed.name(), inbox, null, listener)) {
      Trainer trainer =
          job ->
              Files.write(
                  job.output(),
                  Arrays.copyOf(Files.readAllBytes(job.input().file().resolve("a.bin")), 99));
      assertThat(new Follower(subscription, trainer, false, null).round()).isPresent();
    }
    assertThat(seen).startsWith(half);
  }

  @Test
  void aDamagedPartIsFetchedOnceMore() throws IOException {
    master.publish(feed);
    proxy.alterOnce(".*/parts/0", reply -> reply.body[5] ^= 1);
    assertSaved(fetch());
    assertThat(count(".*/parts/0")).isEqualTo(2);
  }

  @Test
  void aPartThatStaysWrongIsNotSigned() {
    master.publish(feed);
    proxy.alter(".*/parts/0", reply -> reply.body[5] ^= 1);
    assertNotSigned("SHA-256 of the sealed file");
    assertThat(count(".*/parts/0")).isEqualTo(2);
  }

  @Test
  void alteredManifestsAreNotSigned() {
    master.publish(feed);
    proxy.alter(".*/sealed-manifest", reply -> reply.body[30] ^= 1);
    assertNotSigned("SHA-256 of the sealed-manifest");
    proxy.alter(".*/manifest", reply -> reply.body[30] ^= 1);
    assertNotSigned("SHA-256 of the manifest");
  }

  /** Offers other manifests, under their true hashes. */
  private void offerInstead(TestFolder plain, TestFolder sealed) {
    proxy.alterJson(
        OFFERS,
        json ->
            json.putNull("mark")
                .put("payloadHash", plain.hash().toString())
                .put("sealedHash", sealed.hash().toString()));
    Map.of(
            "/manifest",
            plain.manifest(),
            "/sealed-manifest",
            sealed.manifest(),
            "/layout",
            ApiJson.bytes(new FolderLayout(new long[][] {new long[plain.files().size()]})))
        .forEach(
            (path, body) ->
                proxy.alter(
                    ".*" + path,
                    reply -> {
                      reply.status = 200;
                      reply.body = body;
                    }));
  }

  private static TestFolder named(String... paths) {
    TestFolder folder = new TestFolder();
    List.of(paths).forEach(path -> folder.withRandom(path, 9));
    return folder;
  }

  @Test
  void manifestsThatDoNotFitOrAreUnsafeAreNotSigned() {
    master.publish(feed);
    TestFolder.offer(consumer, feed.name());
    offerInstead(named("a", "b", "c"), named("a", "b", "d"));
    assertNotSigned("different paths");
    offerInstead(named("a", "b"), named("a", "b"));
    assertNotSigned("number of files");
    for (String unsafe : List.of("../x", "/x", "A", "a/x")) {
      offerInstead(named("a", "b", unsafe), named("a", "b", unsafe));
      assertNotSigned("must rename it");
    }
  }

  @Test
  void wrongCountsAndSizesAreNotSigned() {
    master.publish(feed);
    TestFolder.offer(consumer, feed.name());
    for (long[] sizes : new long[][] {{3000, 70_000}, {3000, 1, 70_000}, {3001, -1, 70_000}}) {
      proxy.alter(
          ".*/layout", reply -> reply.body = ApiJson.bytes(new FolderLayout(new long[][] {sizes})));
      assertNotSigned("does not add up");
    }
    proxy.alterJson(OFFERS, json -> json.put("files", 2));
    assertNotSigned("number of files");
    proxy.alterJson(OFFERS, json -> json.putNull("files"));
    assertNotSigned("number of files");
    proxy.alterJson(OFFERS, json -> json.put("size", 1L << 52));
    assertNotSigned("are free");
  }

  @Test
  void neitherTheNameNorALinkLeadsOutOfTheInbox() throws IOException {
    master.publish(feed);
    Offer offer = TestFolder.offer(consumer, feed.name());
    proxy.alterJson(OFFERS, json -> json.put("name", "../.."));
    Files.createSymbolicLink(
        inbox.resolve(".attestream-" + offer.sealedHash().toString().substring(2) + ".parts"),
        elsewhere);
    Path plain = Files.createDirectories(signedAndNotOpened().plain());
    Files.createSymbolicLink(plain.resolve("sub"), elsewhere);
    Files.createSymbolicLink(plain.resolve("a.bin"), elsewhere.resolve("a.bin"));
    Files.writeString(plain.resolve("stray"), "not of the dataset");
    Fetched fetched = fetch();
    assertSaved(fetched);
    assertThat(fetched.file()).hasParentRaw(inbox);
    assertThat(elsewhere).isEmptyDirectory();
  }

  @Test
  void anOpeningThatWasKilledNeedsNoDownload() throws IOException {
    master.publish(feed);
    SealedCopy copy = signedAndNotOpened();
    assertThat(copy.open(delivery())).isEmpty();
    assertThat(copy.path().resolve("part-0")).doesNotExist();
    assertSaved(fetch());
    assertThat(count(".*/parts/0")).isOne();
  }

  @Test
  void anOpeningThatWasDamagedIsDownloadedAgain() throws IOException {
    master.publish(feed);
    SealedCopy copy = signedAndNotOpened();
    assertThat(copy.open(delivery())).isEmpty();
    Files.writeString(copy.plain().resolve("a.bin"), "damaged");
    assertSaved(fetch());
  }

  @Test
  void aKeyThatDoesNotFitLeavesTheManifestsAndOneFile() throws IOException {
    master.publish(feed);
    SealedCopy copy = signedAndNotOpened();
    Delivery real = delivery();
    assertThat(
            copy.open(
                new Delivery(
                    real.feed(),
                    null,
                    SealKey.random(),
                    real.statement(),
                    real.consumerSignature())))
        .isPresent();
    assertThat(copy.path().toFile().list())
        .containsExactlyInAnyOrder("manifest", "sealed-manifest", "files");
    Manifest sealed =
        Manifest.parse(ByteBuffer.wrap(Files.readAllBytes(copy.path().resolve("sealed-manifest"))));
    assertThat(SmallFile.sha256(copy.path().resolve("files/a.bin"))).isEqualTo(sealed.hash(0));
  }

  @Test
  void restoringSavesWhatIsMissingAndOverwritesNothing() throws IOException {
    master.publish(feed);
    Fetched changed = fetch();
    feed.publish();
    Fetched kept = fetch();
    RecordId dataset = feed.publish();
    Fetched gone = fetch();
    feed.provider().post("/v1/records/" + dataset + "/withdrawal", "{}").ok();
    Files.delete(gone.file());
    Files.writeString(changed.file().resolve("a.bin"), "mine");

    Restored restored = party.fetchMissing(feed.name(), inbox, DownloadProgress.NONE);
    assertThat(restored.present()).extracting(Fetched::file).containsExactly(kept.file());
    assertThat(restored.withdrawn()).containsExactly(gone.receipt().id());
    assertThat(FolderHash.ofFileOrFolder(restored.saved().get(0).file())).isEqualTo(master.hash());
    assertThat(changed.file().resolve("a.bin")).hasContent("mine");
    assertThat(party.fetchMissing(feed.name(), inbox, DownloadProgress.NONE).saved()).isEmpty();
    assertThat(count(CONSENT)).isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource({"true,true", "true,false", "false,true", "false,false"})
  void theLoserOfARaceGetsTheWinnersDelivery(boolean folder, boolean downloaded)
      throws IOException {
    RecordId dataset = folder ? master.publish(feed) : feed.publish();
    CheckedOffer offer = party.offer(feed.name());
    Runnable winner =
        () -> {
          try {
            direct().fetch(feed.name(), elsewhere);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    if (downloaded) {
      proxy.alterOnce(".*/(file|parts/0)", reply -> winner.run());
    } else {
      winner.run();
      forgetOffers();
    }
    Fetched fetched = party.receive(offer, inbox);
    assertSaved(fetched);
    assertThat(Inbox.signed(fetched.receipt()).preparation()).isEqualTo(dataset);
    assertThat(count("GET /v1/records/.*/(file|parts/0)")).isEqualTo(downloaded ? 0 : 1);
  }

  @ParameterizedTest
  @CsvSource({"true", "false"})
  void theLoserWhoseOfferWasReplacedGetsItToo(boolean folder) throws IOException {
    RecordId dataset = folder ? master.publish(feed) : feed.publish();
    CheckedOffer offer = party.offer(feed.name());
    forgetOffers();
    direct().fetch(feed.name(), elsewhere);
    Fetched fetched = party.receive(offer, inbox);
    assertSaved(fetched);
    assertThat(Inbox.signed(fetched.receipt()).preparation()).isEqualTo(dataset);
    assertThat(Inbox.signed(fetched.receipt()).sealedHash())
        .isNotEqualTo(offer.offer().sealedHash());
  }
}
