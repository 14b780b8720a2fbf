package org.attestream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.attestream.Browser;
import org.attestream.TestServer;
import org.attestream.client.AttestreamClient;
import org.attestream.client.Fetched;
import org.attestream.record.Consent;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.Licence;
import org.attestream.record.Money;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.record.Validity;
import org.attestream.rules.Code;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Uses the console in Chromium. The scenarios are {@code src/test/browser/console-*.mjs}. */
class ConsoleIT {
  private static final String HOSTILE = "<img src=x onerror=alert(1)>\u202evsc.exe";
  private static final String HOSTILE_AS_SHOWN = "<img src=x onerror=alert(1)>\\u{202e}vsc.exe";
  private static final FeedName BOATS = new FeedName("boats");

  @TempDir Path folder;

  /** The console shows the whole log, so each test has a log of its own. */
  private final TestServer server = TestServer.start();

  private final Http provider = new Http(server.uri(), server.providerToken());

  @AfterEach
  void stop() {
    server.close();
  }

  private JsonNode browse(String scenario, Map<String, Object> more) throws Exception {
    Map<String, Object> input = new HashMap<>(more);
    input.putAll(
        Map.of(
            "url",
            server.uri(),
            "provider",
            server.providerToken(),
            "auditor",
            server.auditorToken(),
            "folder",
            folder.toString()));
    return Browser.run(scenario, input);
  }

  private static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  private Path table(String name) throws IOException {
    Random random = new Random(name.hashCode());
    StringBuilder csv = new StringBuilder("id,LAT,<b>LON\n");
    for (int i = 0; i < 200; i++) {
      csv.append(
          String.format(
              Locale.ROOT, "%d,%.6f,%.6f\n", i, random.nextDouble(), random.nextDouble()));
    }
    return Files.writeString(folder.resolve(name), csv);
  }

  @Test
  void filesComeWithAStrictPolicyAndNoCookieOpensTheApi() {
    Http anyone = new Http(server.uri(), null);
    assertThat(anyone.get("/").header("Location")).isEqualTo("/console");
    for (String path :
        List.of("/console", "/console/", "/console/app.mjs", "/console/styles/base.css")) {
      Http.Reply reply = anyone.get(path).ok();
      assertThat(reply.header("Content-Security-Policy"))
          .contains(
              "default-src 'none'",
              "script-src 'self';",
              "frame-ancestors 'none'",
              "trusted-types 'none'")
          .doesNotContain("unsafe");
      assertThat(reply.header("X-Content-Type-Options")).isEqualTo("nosniff");
    }
    for (String path : List.of("absent.mjs", "screens", "..%2fverifier.html", "../verifier.html")) {
      anyone.get("/console/" + path).refused(Code.NOT_FOUND);
    }
    anyone
        .send("POST", "/v1/anchors", new byte[0], "Cookie", "token=" + server.providerToken())
        .refused(Code.UNAUTHENTICATED);
  }

  @Test
  void aProviderSetsUpAndRunsAFeedByKeyboard() throws Exception {
    Path file = table("first.csv");
    JsonNode seen =
        browse(
            "console-provider",
            Map.of(
                "file",
                file.toString(),
                "name",
                HOSTILE,
                "consumer",
                SigningKey.random().address()));

    assertThat(seen.get("wrongToken").asText()).contains("does not know that token");
    assertThat(seen.get("empty").asText()).isEqualTo("No feeds yet");
    assertThat(seen.get("badName").asText()).contains("<script>");
    assertThat(seen.get("badFile").asText()).contains("LAT");
    assertThat(seen.get("progress").asText()).contains("checking and recording");
    assertThat(seen.get("dataset").asText())
        .contains(HOSTILE_AS_SHOWN, Hash.sha256(Files.readAllBytes(file)).toString());
    assertThat(seen.get("feeds").asText()).contains("<b>LON (σ 0.0005)");
    assertThat(seen.get("terms").asText()).contains("1 day", "12.50 USD", "10%");
    assertThat(texts(seen.get("standings")))
        .containsExactly("Up to date", "Suspended", "Up to date");
    assertThat(seen.get("openedTwice").asText()).contains("already has a stream");
    assertThat(seen.get("anchoring").asText()).contains("Up to date", "gas per record");
    assertThat(seen.get("offline").asText()).contains("did not answer");
    assertThat(seen.get("cookies")).isEmpty();
    assertThat(seen.get("foreignRequests")).isEmpty();
    assertThat(seen.get("storedAfterSignOut").asInt()).isZero();
    assertThat(provider.get("/v1/records?feed=ships").column("kind"))
        .containsExactly("feed", "preparation", "terms", "suspension", "reinstatement", "terms");
    assertThat(seen.get("upgraded").asText()).contains("no delivery yet, so it was upgraded");
  }

  @Test
  void aLeakIsTracedAndAnAuditorReadsItAllOnANarrowScreen() throws Exception {
    Path master = table("master.csv");
    provider
        .post(
            "/v1/feeds",
            "{\"feed\":\"boats\",\"mark\":{\"type\":\"table\",\"columns\":[{\"name\":\"LAT\",\"sigma\":\"0.0005\"}]}}")
        .ok();
    provider
        .post(
            "/v1/feeds/boats/datasets?name=" + URLEncoder.encode(HOSTILE, UTF_8),
            Files.readString(master))
        .ok();
    Party innocent = new TestFeed(server, BOATS, provider).subscriber(Early.HOLD);
    innocent.fetch(BOATS);
    Party leaker = Party.signIn(server);
    AttestreamClient client = AttestreamClient.connect(server.uri(), server.trust());
    client
        .provider(server.providerToken())
        .open(
            new Terms(
                new StreamKey(BOATS, leaker.address()),
                TestFeed.WINDOW,
                Early.HOLD,
                new Money("12.50", "USD"),
                "10"));
    Fetched copy = client.party(leaker.key()).fetch(BOATS, folder.resolve("copies"));
    RecordId delivery = copy.receipt().id();
    RecordId model = leaker.report(null, delivery);
    RecordId sale = leaker.transfer(model, innocent);
    for (String change : List.of("suspension", "reinstatement", "closure")) {
      provider.post("/v1/feeds/boats/streams/" + leaker.address() + "/" + change, "").ok();
    }
    provider.post("/v1/anchors", "").ok();
    List<String> oneOfEachKind =
        Stream.of(Kind.values())
            .flatMap(kind -> provider.get("/v1/records?limit=1&kind=" + kind).column("id").stream())
            .toList();
    JsonNode token =
        provider.post("/v1/tokens", "{\"role\":\"auditor\",\"label\":\"console\"}").ok().json();

    JsonNode seen =
        browse(
            "console-reader",
            Map.of(
                "leak",
                copy.file().toString(),
                "master",
                master.toString(),
                "name",
                HOSTILE,
                "sale",
                sale,
                "oneOfEachKind",
                oneOfEachKind,
                "consumer",
                leaker.address(),
                "issued",
                token));

    assertThat(seen.get("verdict").asText())
        .contains("Traced to one", leaker.address().toString(), HOSTILE_AS_SHOWN)
        .contains("still marks this stream's later copies")
        .doesNotContain(innocent.address().toString());
    assertThat(seen.get("barsPastThreshold").toString()).isEqualTo("[true,false]");
    assertThat(seen.get("master").asText())
        .contains("Nobody is accused")
        .doesNotContain("Download");
    try (ZipFile evidence = new ZipFile(folder.resolve("evidence-boats.zip").toFile())) {
      assertThat(evidence.getEntry("receipts/" + delivery + ".json")).isNotNull();
    }
    assertThat(texts(seen.get("cells")))
        .hasSize(2)
        .anyMatch(label -> label.startsWith("Waiting, due in"))
        .contains("Reported: delivery " + delivery + " of " + HOSTILE_AS_SHOWN);
    assertThat(texts(seen.get("lineage")))
        .hasSize(4)
        .contains(
            "Distribution #" + sale + ", from #" + model,
            "Derivative #" + model + ", from #" + delivery);
    assertThat(seen.get("record").asText())
        .contains("Anchored", "Recipient " + innocent.address(), "Creator " + leaker.address());
    assertThat(folder.resolve("receipt-" + sale + ".json"))
        .hasContent(provider.get("/v1/records/" + sale).text());
    assertThat(seen.get("statement").asText()).contains("22.50 USD", "10% of a sale for 100 USD");
    assertThat(Files.readString(folder.resolve("statements.csv")))
        .contains(leaker.address().toString(), "12.50");
    assertThat(texts(seen.get("auditorButtons")))
        .containsOnly(
            "Refresh",
            "Filter",
            "Find",
            "Show",
            "Download CSV",
            "Download receipt",
            "Download this server's trust file");
    assertThat(seen.get("tooWide")).isEmpty();
    assertThat(seen.get("missing").asText()).contains("There is no record 987654");
    assertThat(seen.get("revoked").asText()).contains("expired or was revoked");
  }

  @Test
  void theBundledHashIsWhatItsLibraryBuildsTo() throws Exception {
    Browser.node("src/main/js/bundle-sha.mjs", "--check");
  }

  @Test
  void aLogInUseIsUpgradedAndVersionTwoIsRunFromTheConsole() throws Exception {
    provider
        .post(
            "/v1/feeds",
            "{\"feed\":\"boats\",\"mark\":{\"type\":\"table\",\"columns\":[{\"name\":\"LAT\",\"sigma\":\"0.0005\",\"min\":\"-90\"}]}}")
        .ok();
    publish("old.csv");
    RecordId mistake = publish("mistake.csv");
    Party mover = payingConsumer();
    Party silent = payingConsumer();
    Path leak =
        AttestreamClient.connect(server.uri(), server.trust())
            .party(silent.key())
            .fetch(BOATS, folder.resolve("copies"))
            .file();
    mover.fetch(BOATS);
    RecordId extra = publish("extra.csv");
    mover.fetch(BOATS);
    publish("kept.csv");
    RecordId charge = mover.fetch(BOATS);
    mover.report(null, charge);
    RecordId unwanted = publish("unwanted.csv");
    Party newcomer = payingConsumer();
    Party ending = payingConsumer();
    server.clock().advance(TestFeed.WINDOW.plusSeconds(1));
    silent.ask(BOATS).refused(Code.WINDOW_MISSED);
    Party heir = Party.signIn(server);
    String licence = "<script>alert(1)</script>\n\n\tDo not redistribute.\n";

    Map<String, Object> input = new HashMap<>();
    input.put("hostile", HOSTILE);
    input.put("licence", licence);
    input.put("mistake", mistake);
    input.put("extra", extra);
    input.put("charge", charge);
    input.put("duplicate", folder.resolve("kept.csv").toString());
    input.put("leak", leak.toString());
    input.put("newcomer", newcomer.address());
    input.put("ending", ending.address());
    input.put("heir", heir.address());
    input.put("skipper", mover.http().token());
    input.put("skip", mover.signed(OverviewIT.decline(server, mover, unwanted)));
    input.put("consenter", ending.http().token());
    input.put("consent", ending.signed(boundConsent(ending)));
    input.put("move", OverviewIT.move(server, mover, heir));
    TestFolder shards =
        new TestFolder().withRandom(".env", 9).withRandom("a/1", 9).withRandom("z", 5_000_000);
    shards.with("a-twin", shards.files().get("a/1")).with("empty", new byte[0]);
    Files.createDirectories(folder.resolve("shards/a"));
    for (String path : shards.files().keySet()) {
      Files.write(folder.resolve("shards").resolve(path), shards.files().get(path));
    }
    input.put("shards", folder.resolve("shards").toString());

    JsonNode seen = browse("console-version-two", input);

    assertSays(seen, "folderChosen", "in 5 files", "seldom meant to be sold", ".env");
    assertSays(seen, "folderRecord", "published a folder", shards.hash().toString());
    assertSays(seen, "folderDuplicate", "shards", "charged again");
    assertThat(seen.get("folderUploads").asText()).isEqualTo("POST PUT");
    assertSays(seen, "versionOne", "Version 1", "Upgrade the log");
    assertSays(seen, "refused", "needs version 2", "Nothing was recorded");
    assertSays(seen, "upgradeQuestion", "Auditors", "Every server", "cannot be undone");
    assertSays(seen, "withdrawQuestion", "permanent");
    assertSays(seen, "withdrawn", "2 consumers had", mover.address().toString());
    assertSays(seen, "withdrawn", "2 deliveries are still", "reinstate them: " + silent.address());
    assertSays(seen, "creditedLater", "2 charges are credited");
    assertSays(seen, "withdrawnWithCredit", "1 charge is credited");
    assertSays(seen, "datasets", "old.csv", "Withdrawn", HOSTILE_AS_SHOWN);
    assertSays(seen, "duplicate", "kept.csv", "charged again");
    assertThat(seen.get("datasetsBeforeInsisting").asInt()).isEqualTo(5);
    assertThat(provider.get("/v1/feeds/boats/datasets").column("id")).hasSize(6);
    assertThat(provider.get("/v1/feeds").json().at("/items/0/mark/columns").toString())
        .contains("\"sigma\":\"0.002\"", "\"min\":\"-90\"");

    assertSays(seen, "added", "End date None Through 2099-01-31", "12.50 USD Unchanged");
    assertThat(seen.get("added").asText()).doesNotContain("dropped");
    assertSays(seen, "dropped", "10 minutes 2 days", "deliveries become free");
    assertSays(seen, "stream", HOSTILE_AS_SHOWN, "The feed's first");
    Hash hash = Hash.sha256(licence.getBytes(UTF_8));
    assertThat(termsInForce(newcomer))
        .isEqualTo(
            new Terms(
                new StreamKey(BOATS, newcomer.address()),
                Duration.ofDays(2),
                Early.ALLOW,
                null,
                "10",
                new Licence(hash, HOSTILE),
                Terms.FIRST,
                Instant.parse("2099-02-01T00:00:00Z").toEpochMilli()));
    assertThat(seen.get("licence").asText()).isEqualTo(licence);
    assertThat(folder.resolve("licence-" + hash.toString().substring(2, 10) + ".txt"))
        .hasBinaryContent(licence.getBytes(UTF_8));
    assertSays(seen, "raced", "changed these terms meanwhile");
    assertThat(termsInForce(ending))
        .extracting(Terms::share, Terms::until)
        .containsExactly("5", 1234L);

    assertSays(seen, "statement", "kept.csv", "A credit of #" + charge + " <b>goodwill</b>");
    assertSays(seen, "statement", HOSTILE_AS_SHOWN, "USD 0.00 USD", "did not sign the move");
    assertSays(seen, "verdict", "starts a new key epoch");
    assertSays(seen, "overview", "Version 2", "Goes on as");
    assertThat(row(seen, heir))
        .containsExactly(
            "Up to date",
            "Not part of this stream",
            "Withdrawn",
            "Withdrawn",
            "Reported",
            "Skipped",
            "Not fetched yet");
    assertThat(row(seen, mover)).containsExactly("Moved");
    assertThat(row(seen, silent)).startsWith("Suspended", "Not part of this stream", "Withdrawn");
    assertThat(row(seen, newcomer))
        .startsWith("Up to date", "Not fetched yet", "Withdrawn, and never received");
    assertThat(row(seen, ending)).startsWith("Ended").doesNotContain("Not fetched yet");

    JsonNode records = seen.get("records");
    assertSays(records, "upgrade", "upgraded the log");
    assertSays(records, "withdrawal", "withdrew a dataset", "from #" + extra);
    assertSays(records, "credit", "cancelled a charge", "<b>goodwill</b>", "from #" + charge);
    assertSays(records, "skip", "Signed to pass over", "from #" + unwanted);
    assertSays(records, "move", "did not sign the move", "Successor " + heir.address());
    assertSays(records, "key-epoch", "fresh key", silent.address().toString());
    assertThat(provider.get("/v1/records?kind=key-epoch").column("id"))
        .as("one epoch by its button, and one by the evidence")
        .hasSize(2);
    assertSays(records, "feed-mark", "changed a feed's mark", "σ 0.002");
    assertSays(records, "delivery", "Signature usable until", "from #" + unwanted);
    assertSays(records, "terms", "At 1970-01-01T00:00:01.234Z");
    assertSays(seen, "list", "Takes back dataset #" + mistake, "Passes over dataset #" + unwanted);
    assertSays(seen, "retired", "Goes on as " + heir.address());
    assertSays(seen, "withdrawnRecord", "was withdrawn by", HOSTILE_AS_SHOWN, "taken back");
    assertThat(texts(seen.get("auditorButtons")))
        .containsOnly(
            "Refresh",
            "Filter",
            "Find",
            "Show",
            "Read",
            "Download",
            "Download CSV",
            "Download receipt",
            "Download this server's trust file");
    assertThat(seen.get("tooWide")).isEmpty();
  }

  private static void assertSays(JsonNode seen, String what, String... phrases) {
    assertThat(seen.get(what).asText()).as(what).contains(phrases);
  }

  /** A stream's standing in the grid, and then the state of each cell. */
  private static List<String> row(JsonNode seen, Party party) {
    return texts(seen.get("rows").get(party.address().toString())).stream()
        .map(label -> label.replaceFirst(":.*", ""))
        .toList();
  }

  private RecordId publish(String name) throws IOException {
    return provider
        .post("/v1/feeds/boats/datasets?name=" + name, Files.readString(table(name)))
        .id();
  }

  private Party payingConsumer() {
    Party party = Party.signIn(server);
    String terms =
        "{\"window\":600000,\"early\":\"allow\",\"price\":\"12.50\",\"currency\":\"USD\",\"share\":\"10\"}";
    provider.send("PUT", "/v1/feeds/boats/streams/" + party.address(), terms.getBytes(UTF_8)).ok();
    return party;
  }

  private Consent boundConsent(Party party) {
    Consent consent = party.consentTo(BOATS);
    return consent.bound(
        new Consent.Binding(
            entry(consent.preparation()).leafHash(),
            entry(consent.terms()).leafHash(),
            Validity.from(server.clock().millis(), Duration.ofMinutes(15))));
  }

  private Entry entry(RecordId id) {
    return provider.get("/v1/records/" + id).receipt().entry();
  }

  private Terms termsInForce(Party party) {
    String id = provider.get("/v1/streams?consumer=" + party.address()).column("terms").get(0);
    return (Terms) provider.get("/v1/records/" + id).receipt().entry().body();
  }

  @Test
  void aThousandConsumersArePagedSearchedAndWalkedWithArrowKeys() throws Exception {
    TestFeed feed = TestFeed.on(server);
    RecordId dataset = feed.publish();
    List<String> consumers =
        IntStream.range(0, 1000).mapToObj(i -> "0x%04x%036x".formatted(i, 1)).toList();
    ExecutorService pool = Executors.newFixedThreadPool(32);
    for (Future<Http.Reply> reply :
        consumers.stream()
            .map(
                consumer ->
                    pool.submit(
                        () ->
                            provider.send(
                                "PUT",
                                "/v1/feeds/" + feed.name() + "/streams/" + consumer,
                                "{\"window\":60000}".getBytes(UTF_8))))
            .toList()) {
      reply.get().ok();
    }
    pool.shutdown();
    provider
        .post("/v1/feeds/" + feed.name() + "/streams/" + consumers.get(777) + "/suspension", "")
        .ok();

    JsonNode seen = browse("console-many", Map.of("feed", feed.name()));

    assertThat(texts(seen.get("tiles"))).containsExactly("999", "0", "0", "1");
    assertThat(texts(seen.get("first"))).isEqualTo(consumers.subList(0, 50));
    assertThat(texts(seen.get("second"))).isEqualTo(consumers.subList(50, 100));
    assertThat(seen.get("back")).isEqualTo(seen.get("first"));
    assertThat(texts(seen.get("found"))).isEqualTo(consumers.subList(992, 1000));
    assertThat(seen.get("focusAfterSearch").asText()).isEqualTo("filter-consumer");
    assertThat(texts(seen.get("suspended"))).containsExactly(consumers.get(777));
    assertThat(seen.get("twoDown").asText()).isEqualTo(consumers.get(2));
    assertThat(seen.get("toTheRight").asText()).isEqualTo("#/records/" + dataset);
    assertThat(seen.get("afterTheGrid").asText()).isEqualTo("Next");
  }
}
