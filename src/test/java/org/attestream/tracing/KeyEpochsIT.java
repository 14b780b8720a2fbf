package org.attestream.tracing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.attestream.tracing.Tables.HEADER;
import static org.attestream.tracing.Tables.rows;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.crypto.CipherInputStream;
import org.attestream.TestServer;
import org.attestream.api.Headers;
import org.attestream.api.Offer;
import org.attestream.api.TraceResult;
import org.attestream.cli.Run;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.http.Http;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Early;
import org.attestream.record.Handover;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.attestream.record.Move;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.Validity;
import org.attestream.rules.Code;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Traces and evidence on an upgraded log. */
class KeyEpochsIT {
  private static final Mark MARK = Tables.mark("0.0005");

  private static TestServer server;

  @TempDir Path folder;
  private final TestFeed feed = TestFeed.on(server);
  private final Http provider = feed.provider();
  private final String path = "/v1/feeds/" + feed.name();
  private final Party alice = feed.subscriber(Early.ALLOW);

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
  void markTables() {
    change(MARK);
  }

  private void change(Mark mark) {
    provider.send("PUT", path + "/mark", ("{\"mark\":" + mark.toJson() + "}").getBytes(UTF_8)).ok();
  }

  private Master publish(int seed) throws IOException {
    String table = Tables.table(seed, 60);
    return Master.of(
        provider.post(path + "/datasets?name=t.csv", table).id().value(),
        Files.writeString(folder.resolve(seed + ".csv"), table));
  }

  private static Validity validity() {
    return Validity.from(server.clock().millis(), Duration.ofMinutes(15));
  }

  private Consent consent(Party party) {
    Offer offer =
        party
            .http()
            .send("POST", path + "/offers", new byte[0], Headers.VERSION, "2")
            .as(Offer.class);
    return offer
        .consent(Nonce.random())
        .bound(new Consent.Binding(leaf(offer.preparation()), leaf(offer.terms()), validity()));
  }

  private Hash leaf(RecordId id) {
    return provider.get("/v1/records/" + id).receipt().entry().leafHash();
  }

  private String fetch(Party party) throws IOException {
    Delivery delivery = (Delivery) party.send(consent(party)).receipt().entry().body();
    String name = delivery.statement().sealedHash().toString().substring(2);
    Path sealed = server.data().resolve("payloads").resolve(name.substring(0, 2)).resolve(name);
    try (InputStream in =
        new CipherInputStream(Files.newInputStream(sealed), delivery.key().cipher())) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private TraceResult trace(String leak) {
    return provider.post(path + "/traces?name=leak.csv", leak).as(TraceResult.class);
  }

  private Run run(Object... args) {
    return Run.of(
        Map.of(
            "ATTESTREAM_HOME", folder.resolve("home").toString(),
            "ATTESTREAM_SERVER", server.uri().toString(),
            "ATTESTREAM_TOKEN", server.providerToken(),
            "ATTESTREAM_TRUST", server.trustFile().toString()),
        args);
  }

  /** Writes a bundle that verifies, and returns what the command remarked. */
  private String evidence(String leak, String name) throws IOException {
    Path file = Files.writeString(folder.resolve("leak.csv"), leak);
    String notes =
        run("trace", feed.name(), file, "--evidence", folder.resolve(name)).exits(0).err();
    run("evidence", "verify", folder.resolve(name)).exits(0);
    return notes;
  }

  private MarkKey onlyKeyIn(String bundle) throws IOException {
    JsonNode accused =
        Json.parse(Files.readAllBytes(folder.resolve(bundle + "/evidence.json"))).get("accused");
    assertThat(accused).hasSize(1);
    return MarkKey.parse(accused.get(0).get("key").asText());
  }

  @Test
  void theBundlesKeyMakesNoLaterCopyAndLaterCopiesAreStillTraced() throws IOException {
    Master first = publish(1);
    Master second = publish(2);
    String leaked = fetch(alice);
    Consent open = consent(alice);

    assertThat(evidence(leaked, "one")).contains(alice.address() + ", so its stream began a new");
    MarkKey revealed = onlyKeyIn("one");
    assertThat(Tables.copy(MARK, first, revealed)).isEqualTo(leaked);
    assertThat(Hash.sha256(Tables.copy(MARK, second, revealed).getBytes(UTF_8)))
        .isEqualTo(open.payloadHash());
    alice.send(open).refused(Code.STALE_OFFER);
    String later = fetch(alice);
    assertThat(later).isNotEqualTo(Tables.copy(MARK, second, revealed));
    assertThat(trace(HEADER + rows(later, 40)).accused()).containsExactly(alice.address());
    assertThat(trace(Tables.copy(MARK, second, revealed)).accused()).isEmpty();
    assertThat(trace(leaked).notes()).anyMatch(note -> note.contains("since been replaced"));

    assertThat(evidence(leaked + rows(later, 25), "both")).doesNotContain("new key epoch");
    assertThat(onlyKeyIn("both")).isEqualTo(revealed);
    assertThat(feed.records(Kind.KEY_EPOCH)).hasSize(1);
  }

  @Test
  void aClosedStreamIsOpenedAgainWithAFreshKey() throws IOException {
    publish(1);
    String leaked = fetch(alice);
    feed.change(alice, "closure").ok();

    assertThat(evidence(leaked, "case")).contains("new key epoch");
    feed.terms(alice, TestFeed.WINDOW, Early.ALLOW).ok();
    Master next = publish(2);
    assertThat(fetch(alice)).isNotEqualTo(Tables.copy(MARK, next, onlyKeyIn("case")));
  }

  @Test
  void aScoreThatNoVerifierWouldAcceptGivesNoBundleAndNoEpoch() throws IOException {
    publish(1);
    String leak = HEADER + rows(fetch(alice), 4);
    double barely = 2 * Math.pow(10, trace(leak).ranking().get(0).log10Chance());
    String query = "?name=leak.csv&bound=" + barely;

    assertThat(provider.post(path + "/traces" + query, leak).as(TraceResult.class).accused())
        .containsExactly(alice.address());
    assertThat(provider.post(path + "/evidence" + query, leak).refused(Code.NOBODY_ACCUSED).text())
        .contains("too close to the threshold");
    assertThat(feed.records(Kind.KEY_EPOCH)).isEmpty();
  }

  @Test
  void noBundleLeavesIfTheEpochCannotBeRecorded() throws IOException {
    publish(1);
    String leaked = fetch(alice);
    Jdbi owner = Jdbi.create(server.database().ownerUrl());
    owner.useHandle(
        sql ->
            sql.execute(
                "ALTER TABLE records ADD CONSTRAINT no_epoch CHECK (kind <> 'key-epoch') NOT"
                    + " VALID"));
    Http.Reply refused = provider.post(path + "/evidence?name=leak.csv", leaked);
    owner.useHandle(sql -> sql.execute("ALTER TABLE records DROP CONSTRAINT no_epoch"));

    assertThat(refused.status()).isGreaterThanOrEqualTo(500);
    assertThat(feed.records(Kind.KEY_EPOCH)).isEmpty();
    assertThat(provider.post(path + "/evidence?name=leak.csv", leaked).ok().header(Headers.REKEYED))
        .isEqualTo(alice.address().toString());
  }

  @Test
  void everySettingIsTracedAndSoIsAWithdrawnDataset() throws IOException {
    Party bob = feed.subscriber(Early.ALLOW);
    Master withdrawn = publish(1);
    String old = fetch(alice);
    fetch(bob);
    change(Tables.mark("0.002"));
    publish(2);
    String newer = fetch(bob);
    change(Mark.parse(Json.object().put("type", "document")));
    provider.post(path + "/datasets?name=a.txt", "It is a text, and it does not matter.").ok();
    provider.post("/v1/records/" + withdrawn.id() + "/withdrawal", "").ok();
    String leak = old + rows(newer, 50);

    TraceResult result = trace(leak);
    assertThat(result.accused()).containsExactlyInAnyOrder(alice.address(), bob.address());
    assertThat(result.ranking()).hasSize(2);
    assertThat(evidence(leak, "case"))
        .contains(alice.address().toString(), bob.address().toString());
  }

  @Test
  void eachAddressAnswersForItsOwnCopiesUnderTheLicenceThatItSigned() throws IOException {
    String licence = "Do not pass it on.";
    provider.post("/v1/licences", licence).ok();
    String terms =
        "{\"window\":600000,\"early\":\"allow\",\"licence\":{\"hash\":\"%s\",\"title\":\"Data terms\"}}"
            .formatted(Hash.sha256(licence.getBytes(UTF_8)));
    RecordId signed =
        provider.send("PUT", path + "/streams/" + alice.address(), terms.getBytes(UTF_8)).id();
    publish(1);
    String before = fetch(alice);
    Party heir = Party.signIn(server);
    Handover handover = new Handover(alice.address(), heir.address(), validity(), Nonce.random());
    Move move = new Move(handover, heir.key().sign(handover.digest(heir.domain())), null);
    provider.post("/v1/moves", move.toRequest()).ok();
    publish(2);
    String after = fetch(heir);

    for (String leak : List.of(before, after)) {
      TraceResult result = trace(leak);
      assertThat(result.accused()).containsExactly((leak.equals(before) ? alice : heir).address());
      assertThat(result.notes()).anyMatch(note -> note.contains("did not sign the move"));
    }
    assertThat(evidence(before, "old")).doesNotContain("new key epoch");
    assertThat(evidence(after, "new")).contains("new key epoch");
    assertThat(folder.resolve("new/licences/" + signed)).hasContent(licence);
    assertThat(run("evidence", "verify", folder.resolve("old")).out())
        .contains("Data terms", "did not sign the move");
  }
}
