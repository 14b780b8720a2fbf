package org.attestream.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.attestream.TestServer;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Early;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.attestream.record.Nonce;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.rules.Code;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a consent binds, when it lapses, and a server that refuses one and uses it later. */
class ConsentIT {
  private static final String CONSENT = "POST /v1/deliveries";
  private static final String OFFERS = "POST /v1/feeds/.*/offers";
  private static TestServer upgraded;

  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;
  @TempDir Path home;
  private TestServer server;
  private TestFeed feed;
  private Party consumer;
  private LyingProxy proxy;
  private RecordId dataset;
  private Duration skew = Duration.ZERO;

  @BeforeAll
  static void start() {
    upgraded = TestServer.start();
    provider(upgraded).upgrade();
  }

  @AfterAll
  static void stop() {
    upgraded.close();
  }

  @AfterEach
  void disconnect() {
    proxy.close();
  }

  private static ProviderClient provider(TestServer server) {
    return AttestreamClient.connect(server.uri(), server.trust())
        .withClock(server.clock())
        .provider(server.providerToken());
  }

  private void subscribe(int version) throws IOException {
    server = version == 1 ? TestServer.sharedWithMovingClock() : upgraded;
    feed = TestFeed.on(server);
    consumer = feed.subscriber(Early.ALLOW);
    dataset = feed.publish();
    proxy = new LyingProxy(server.uri(), consumer.key());
  }

  /** A new run of the program. */
  private PartyClient party() throws IOException {
    return AttestreamClient.connect(proxy.uri(), server.trust())
        .remembering(home, warnings::add)
        .withClock(Clock.offset(server.clock(), skew))
        .party(consumer.key());
  }

  private Subscription subscription() throws IOException {
    return new Subscription(party(), feed.name(), folder, null, new Subscription.Listener() {});
  }

  private Fetched fetch() throws IOException {
    try (Subscription subscription = subscription()) {
      return subscription.fetch();
    }
  }

  private void recover() throws IOException {
    try (Subscription subscription = subscription()) {
      assertThat(subscription.recover()).isEmpty();
    }
  }

  /** The consent is signed and kept back, and the client is told this. */
  private void withhold(Code answer) {
    proxy.withholdOnce(CONSENT, answer);
    assertThatThrownBy(this::fetch).hasMessageContaining("not taken");
  }

  private List<Path> sealedFiles() throws IOException {
    return new Inbox(folder).files(Pattern.compile(".*\\.sealed"));
  }

  private void assertDownloadedOnce() {
    assertThat(proxy.requests).filteredOn(line -> line.endsWith("/file")).hasSize(1);
  }

  private static Consent consent(Fetched fetched) {
    return ((Delivery) fetched.receipt().entry().body()).statement();
  }

  @Test
  void consentBindsTermsAndDatasetAndIsDatedAfterTheDownload() throws IOException {
    subscribe(2);
    long before = server.clock().millis();
    proxy.alter(".*/file", reply -> server.clock().advance(Duration.ofMinutes(20)));

    Consent consent = consent(fetch());

    Consent.Binding binding = consent.binding();
    assertThat(binding.termsHash()).isEqualTo(party().receipt(consent.terms()).entry().leafHash());
    assertThat(binding.preparationHash()).isEqualTo(party().receipt(dataset).entry().leafHash());
    assertThat(binding.validity().signed()).isGreaterThanOrEqualTo(before + 20 * 60_000);
    assertThat(binding.validity().expires() - binding.validity().signed()).isEqualTo(15 * 60_000);
    assertThat(warnings).isEmpty();
  }

  @Test
  void serverCannotTakeTheUpgradeBack() throws IOException {
    subscribe(2);
    party().offer(feed.name());
    proxy.alterJson(OFFERS, offer -> offer.putNull("upgrade"));

    assertThat(fetch().receipt().entry().body().kind()).isEqualTo(Kind.DELIVERY_V2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void copyThatIsOfferedAsUnmarkedMustBeTheMaster(int version) throws IOException {
    subscribe(version);
    proxy.alterJson(OFFERS, offer -> offer.put("payloadHash", Hash.ZERO.toString()));

    assertThatThrownBy(this::fetch)
        .isInstanceOf(Untrustworthy.class)
        .hasMessageContaining("unmarked");
    assertThat(proxy.requests).doesNotContain(CONSENT);
  }

  @Test
  void datasetOfAnotherFeedIsNotSigned() throws IOException {
    subscribe(2);
    TestFeed other = TestFeed.on(server);
    other.terms(consumer, TestFeed.WINDOW, Early.ALLOW).ok();
    RecordId foreign = other.publish();
    proxy.alterJson(OFFERS, offer -> offer.put("preparation", foreign.value()));

    assertThatThrownBy(this::fetch).hasMessageContaining("as the next dataset of " + feed.name());
    assertThat(proxy.requests).doesNotContain(CONSENT);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void refusedConsentThatIsUsedLaterIsSavedLoudly(int version) throws Exception {
    subscribe(version);
    withhold(Code.STALE_OFFER);
    recover();
    assertThat(proxy.release()).isEqualTo(201);

    Fetched fetched = fetch();

    assertThat(feed.records(Kind.DELIVERY)).containsExactly(fetched.receipt().id().toString());
    assertThat(fetched.file()).content().startsWith("dataset ");
    assertThat(warnings).singleElement().asString().contains("stale-offer", "yet used it");
    assertThat(sealedFiles()).isEmpty();
    assertDownloadedOnce();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void fetchingGoesOnWithTheHeldFile(int version) throws IOException {
    subscribe(version);
    withhold(Code.STALE_OFFER);
    skew = Duration.ofMinutes(2);
    withhold(Code.UNKNOWN_OFFER);

    assertThat(consent(fetch()).preparation()).isEqualTo(dataset);
    assertThat(sealedFiles()).isEmpty();
    assertThat(warnings).isEmpty();
    assertDownloadedOnce();
  }

  @Test
  void refusedConsentIsHeldUntilItsExpiryAndTheTolerance() throws IOException {
    subscribe(2);
    withhold(Code.STALE_OFFER);
    server.clock().advance(Duration.ofMinutes(18));
    recover();
    assertThat(sealedFiles()).hasSize(1);
    server.clock().advance(Duration.ofMinutes(3));
    recover();
    assertThat(sealedFiles()).isEmpty();
  }

  @Test
  void consentOfVersionOneIsHeldUntilAReceiptEndsIt() throws IOException {
    subscribe(1);
    withhold(Code.STALE_OFFER);
    skew = Duration.ofDays(400);
    proxy.alterOnce(
        "GET /v1/streams",
        reply -> {
          ObjectNode page = reply.json();
          page.withObject("/items/0").put("terms", dataset.value());
          reply.set(page);
        });
    recover();
    assertThat(sealedFiles()).hasSize(1);
    feed.terms(consumer, Duration.ofHours(1), Early.HOLD).ok();
    recover();
    assertThat(sealedFiles()).isEmpty();
  }

  @Test
  void expiredConsentIsReplacedWithoutADownload() throws IOException {
    subscribe(2);
    withhold(Code.INTERNAL);
    server.clock().advance(Duration.ofHours(1));

    assertThat(consent(fetch()).preparation()).isEqualTo(dataset);
    assertThat(sealedFiles()).isEmpty();
    assertDownloadedOnce();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void journalOfTheReleaseIsFinished(int version) throws IOException {
    subscribe(version);
    withhold(Code.INTERNAL);
    Path journal = new Inbox(folder.resolve(".attestream")).files(Pattern.compile(".*json")).get(0);
    ObjectNode state = (ObjectNode) Json.parse(Files.readAllBytes(journal));
    state.retain("version", "terms", "signed", "attempt", "reported");
    state.withObject("/signed").retain("offer", "nonce", "sealedFile");
    state.withObject("/signed/offer").remove(List.of("mark", "upgrade"));
    Files.writeString(journal, state.toString());

    assertThat(fetch().receipt().entry().body().kind().version()).isEqualTo(version);
    assertThat(sealedFiles()).isEmpty();
    assertDownloadedOnce();
  }

  @Test
  void deliveryThatIsDatedEarlyIsSavedAndThenFails() throws IOException {
    subscribe(1);
    skew = Duration.ofMinutes(6);

    assertThatThrownBy(this::fetch)
        .isInstanceOf(Untrustworthy.class)
        .hasMessageMatching("delivery \\d+ is dated \\S+Z, but you signed for it at \\S+Z .*");
    Receipt receipt = party().receipt(RecordId.parse(feed.records(Kind.DELIVERY).get(0)));
    assertThat(new Inbox(folder).find(receipt)).isPresent();
    recover();
  }

  @Test
  void retryIsJudgedByItsFirstSigningAndOtherSkewIsAWarning() throws IOException {
    subscribe(1);
    proxy.alterOnce(CONSENT, reply -> reply.status = 500);
    assertThatThrownBy(this::fetch).isInstanceOf(Unreachable.class);
    skew = Duration.ofHours(1);
    RecordId delivery = fetch().receipt().id();
    assertThat(warnings).isEmpty();

    party().report(new Hash(Nonce.random().bytes()), List.of(delivery), null);
    skew = Duration.ofHours(-1);
    feed.publish();
    fetch();
    assertThat(warnings).hasSize(2).allMatch(text -> text.contains("this machine's clock reads"));
  }

  @Test
  void refusalsForTimeSayWhichClockToLookAt() throws IOException {
    subscribe(2);
    skew = Duration.ofHours(1);
    assertThatThrownBy(this::fetch)
        .hasMessageContainingAll("is ahead, set it", "server's clock is behind");
    skew = Duration.ofHours(-1);
    assertThatThrownBy(this::fetch)
        .hasMessageContainingAll("is behind, set it", "server's clock is ahead");
    skew = Duration.ZERO;
    assertThat(consent(fetch()).preparation()).isEqualTo(dataset);
  }

  @ParameterizedTest
  @ValueSource(strings = {OFFERS, ".*/file"})
  void followerOutlivesAnOfferThatIsWithdrawnMidway(String after) throws Exception {
    subscribe(2);
    RecordId next = feed.publish();
    proxy.alterOnce(after, reply -> provider(server).withdraw(dataset, false, null));
    List<RecordId> trained = new ArrayList<>();
    Trainer trainer =
        job -> {
          trained.add(consent(job.input()).preparation());
          Files.writeString(job.output(), "model " + Nonce.random());
        };

    try (Subscription subscription = subscription()) {
      assertThat(new Follower(subscription, trainer, true, null).round()).isPresent();
    }
    assertThat(trained).containsExactly(next);
  }

  @Test
  void formerAddressNeedsAMovesReceipt() throws IOException {
    subscribe(2);
    SigningKey successor = SigningKey.random();
    AttestreamClient direct =
        AttestreamClient.connect(server.uri(), server.trust()).withClock(server.clock());
    provider(server).move(direct.party(successor).handover(consumer.address(), null));
    proxy.close();
    proxy = new LyingProxy(server.uri(), successor);
    PartyClient moved =
        AttestreamClient.connect(proxy.uri(), server.trust())
            .withClock(server.clock())
            .party(successor);
    proxy.alterOnce("GET /v1/records", reply -> reply.set("{\"items\":[]}"));

    assertThatThrownBy(() -> moved.offer(feed.name())).hasMessageContaining("not the terms of");
    assertThat(consent(moved.fetch(feed.name(), folder)).consumer()).isEqualTo(successor.address());
  }
}
