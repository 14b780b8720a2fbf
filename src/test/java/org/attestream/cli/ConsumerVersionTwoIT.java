package org.attestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.attestream.TestServer;
import org.attestream.client.AttestreamClient;
import org.attestream.client.ProviderClient;
import org.attestream.http.TestFeed;
import org.attestream.record.Address;
import org.attestream.record.Derivative;
import org.attestream.record.Early;
import org.attestream.record.Fields;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.attestream.record.Licence;
import org.attestream.record.Money;
import org.attestream.record.Move;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The consumer's commands on an upgraded log. */
class ConsumerVersionTwoIT {
  /** Deterministic, so the same dataset twice would build the same model twice. */
  private static final String TRAIN = "cksum <\"$ATTESTREAM_INPUT\" >\"$ATTESTREAM_OUTPUT\"";

  private static TestServer server;
  private static ProviderClient provider;

  private final SigningKey alice = SigningKey.random();
  private final Map<String, String> environment = new HashMap<>();
  @TempDir Path folder;
  private TestFeed feed;
  private Path inbox;

  @BeforeAll
  static void start() {
    server = TestServer.start();
    provider =
        AttestreamClient.connect(server.uri(), server.trust()).provider(server.providerToken());
    provider.upgrade();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @BeforeEach
  void subscribe() throws IOException {
    feed = TestFeed.on(server);
    inbox = folder.resolve("inbox");
    environment.put("ATTESTREAM_HOME", folder.resolve("home").toString());
    environment.put("ATTESTREAM_SERVER", server.uri().toString());
    environment.put(
        "ATTESTREAM_KEY",
        Files.writeString(folder.resolve("alice.key"), alice.exportHex()).toString());
    terms("1", null, null);
  }

  @Test
  void termsThatStatusShowedHoldUntilOthersAreAccepted() throws IOException {
    feed.publish();
    assertThat(run("status").exits(0).out()).contains("1 USD");
    RecordId dear = terms("9999", null, null);

    assertThat(follow(TRAIN).exits(1).err()).contains("1 USD", "9999 USD");
    assertThat(run("status").out()).contains("since you first saw them", "--accept-terms " + dear);
    assertThat(fetch().exits(1).json().path("code").asText()).isEqualTo("terms-changed");
    assertThat(feed.records(Kind.DELIVERY)).isEmpty();
    fetch("--accept-terms", dear).exits(0);
  }

  @Test
  void priceAboveTheLimitIsRefusedBeforeTheDownload() throws IOException {
    terms("50.01", null, null);
    feed.publish();
    for (String limit : List.of("50", "60EUR")) {
      Run refused = fetch("--max-price", limit).exits(1);
      assertThat(refused.json().path("code").asText()).isEqualTo("price-limit");
      assertThat(refused.err()).contains("50.01 USD").doesNotContain("Downloaded");
    }
    follow(TRAIN, "--max-price", "50").exits(1);
    assertThat(fetch("--max-price", "1e3").exits(2).err()).contains("not a price limit");
    assertThat(feed.records(Kind.DELIVERY)).isEmpty();
    fetch("--max-price", "50.01 usd").exits(0);
  }

  @Test
  void licenceAndMarkAreShownFirstAndWhenTheyChange() throws IOException {
    Licence licence = provider.keepLicence("Do not\nredistribute.".getBytes(UTF_8), "Research");
    terms("1", licence, null);
    feed.publish(3);
    assertThat(run("status").out()).contains("Research", licence.hash().toString());
    assertThat(fetch().exits(0).err())
        .containsSubsequence(
            "Research", "  | Do not", "  | redistribute.", "not fingerprinted", "Downloaded");
    assertThat(inbox.toFile().listFiles((unused, name) -> name.startsWith("licence-")))
        .singleElement()
        .satisfies(file -> assertThat(file).hasContent("Do not\nredistribute."));
    assertThat(fetch().exits(0).err()).doesNotContain("redistribute", "fingerprinted");

    RecordId pdf =
        terms("1", provider.keepLicence("%PDF-1.7 \033[2J".getBytes(UTF_8), "Signed"), null);
    assertThat(fetch("--accept-terms", pdf).exits(0).err())
        .contains("not plain text", ".pdf")
        .doesNotContain("[2J");
    provider.changeMark(feed.name(), Json.object().put("type", "document"));
    publish("We cannot analyse the colour of it, and it is not a big problem.\n".repeat(200));
    assertThat(fetch().exits(0).err()).contains("is fingerprinted (document mark)");
  }

  @Test
  void skipThatNamesItsDatasetIsSafeToRepeat() throws IOException {
    RecordId first = publish("first");
    RecordId second = publish("second");
    assertThat(run("skip", feed.name(), second).exits(1).err()).contains("nothing was skipped");
    Run skipped = run("skip", feed.name(), first, "--json");
    assertThat(skipped.err()).contains("Skipped dataset " + first + " (data.txt)");
    assertThat(run("skip", feed.name(), first, "--json").receipt().id())
        .isEqualTo(skipped.receipt().id());
    assertThat(run("skip", feed.name()).exits(0).out()).contains("Skipped dataset " + second);
    assertThat(run("skip", feed.name()).exits(1).err()).contains("no dataset");
    assertThat(feed.records(Kind.DELIVERY)).isEmpty();
  }

  @Test
  void followSkipsAFileThatItHasUnlessThatWasWithdrawn() throws IOException {
    publish("same");
    RecordId twin = publish("same");
    RecordId mistake = publish("other");
    Run run = follow(TRAIN).exits(0);
    assertThat(run.out()).hasLineCount(2);
    assertThat(run.err()).contains("Skipped dataset " + twin, "unbilled");
    assertThat(feed.records(Kind.DELIVERY)).hasSize(2);

    provider.withdraw(mistake, true, null);
    publish("other");
    assertThat(follow(TRAIN + "; echo >>\"$ATTESTREAM_OUTPUT\"").exits(0).out()).hasLineCount(1);
  }

  @Test
  void followWarnsOfTheSameFileOnALogThatIsNotUpgraded() {
    feed = TestFeed.on(TestServer.shared());
    environment.put("ATTESTREAM_SERVER", feed.server().uri().toString());
    environment.put("ATTESTREAM_KEY", feed.subscriber(Early.ALLOW).key().exportHex());
    for (int i = 0; i < 2; i++) {
      feed.provider().post("/v1/feeds/" + feed.name() + "/datasets", "same").ok();
    }
    Run run = follow("echo $ATTESTREAM_DELIVERY >\"$ATTESTREAM_OUTPUT\"").exits(0);
    assertThat(run.out()).hasLineCount(2);
    assertThat(run.err()).contains("billed again", "attestream upgrade");
  }

  @Test
  void withdrawnDeliveryOwesNothingAndIsNotTrainedOn() throws IOException {
    RecordId bad = publish("bad");
    follow("exit 1").exits(1);
    fetch().exits(1);
    provider.withdraw(bad, false, null);

    assertThat(run("status").out()).contains("Due:   nothing", "owes no report");
    assertThat(follow("exit 1").exits(0).err()).contains("Up to date");
  }

  @Test
  void followEndsCleanlyWithItsStream() throws IOException {
    long until = server.clock().millis() + 30_000;
    terms("1", null, until);
    publish("last");
    fetch().exits(0);
    server.clock().advance(Duration.ofSeconds(31));

    Run run = run("follow", feed.name(), "--out", inbox, "--exec", TRAIN).exits(0);
    assertThat(run.out()).contains("(derivative)");
    assertThat(run.err()).contains("Nothing more to follow", "ended at");
    assertThat(run("status").out()).contains(feed.name() + ": ended", "extend the terms");
  }

  @Test
  void newKeyGoesOnWithAllThatTheOldOneHad() throws IOException {
    publish("one");
    RecordId model = follow(TRAIN).receipt().id();
    publish("two");
    RecordId owed = fetch().receipt().id();
    String old = environment.put("ATTESTREAM_KEY", folder.resolve("new.key").toString());
    run("key", "new", folder.resolve("new.key")).exits(0);
    Path file = folder.resolve("handover.json");
    Address stranger = SigningKey.random().address();
    assertThat(run("key", "handover", stranger, "--old-key", old, "--out", file).exits(2).err())
        .contains("not of " + stranger);
    assertThat(run("key", "handover", alice.address(), "--out", old).exits(2).err())
        .contains("exists already");
    run("key", "handover", alice.address(), "--old-key", old, "--out", file).exits(0);
    Move move = Fields.read(Json.parse(Files.readAllBytes(file)), "move", Move::read);
    assertThat(move.cosigned()).isTrue();
    provider.move(move);

    assertThat(run("status").exits(0).out()).contains("delivery " + owed).doesNotContain("changed");
    inbox = folder.resolve("second");
    fetch("--again", owed).exits(0);
    terms(move.statement().successor(), "1", null, null);
    publish("three");
    List<String> reports = follow(TRAIN).exits(0).out().lines().toList();
    assertThat(reports).hasSize(2);
    Report first =
        ((Derivative) Receipt.parse(reports.get(0).getBytes(UTF_8)).entry().body()).statement();
    assertThat(first.parent()).isEqualTo(model);
    assertThat(first.used()).containsExactly(owed);
    assertThat(run("transfer", "offer", model, "--to", stranger, "--price", "5").exits(0).out())
        .contains("5 USD");
  }

  private RecordId terms(String price, @Nullable Licence licence, @Nullable Long until) {
    return terms(alice.address(), price, licence, until);
  }

  private RecordId terms(
      Address consumer, String price, @Nullable Licence licence, @Nullable Long until) {
    StreamKey stream = new StreamKey(feed.name(), consumer);
    Money money = new Money(price, "USD");
    return provider
        .open(
            new Terms(stream, Duration.ofHours(1), Early.ALLOW, money, null, licence, null, until))
        .id();
  }

  private RecordId publish(String content) throws IOException {
    return provider
        .publish(feed.name(), Files.writeString(folder.resolve("data.txt"), content))
        .receipt()
        .id();
  }

  private Run follow(String command, Object... more) {
    return run(
        List.of("follow", feed.name(), "--out", inbox, "--once", "--json", "--exec", command),
        more);
  }

  private Run fetch(Object... more) {
    return run(List.of("fetch", feed.name(), "--out", inbox, "--json"), more);
  }

  private Run run(List<Object> first, Object[] more) {
    return run(Stream.concat(first.stream(), Stream.of(more)).toArray());
  }

  private Run run(Object... args) {
    return Run.of(environment, args);
  }
}
