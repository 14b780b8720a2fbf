package org.attestream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.attestream.TestServer;
import org.attestream.api.Headers;
import org.attestream.api.Offer;
import org.attestream.api.dataset.WithdrawalResult;
import org.attestream.http.Http.Reply;
import org.attestream.record.Address;
import org.attestream.record.Consent;
import org.attestream.record.Decline;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.Handover;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.Licence;
import org.attestream.record.Move;
import org.attestream.record.Nonce;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.record.Validity;
import org.attestream.rules.Code;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Version 2 over raw HTTP, on one upgraded log. */
class VersionTwoRoutesIT {
  private static final String[] CURRENT = {Headers.VERSION, "2"};
  private static final String PRICED =
      "{\"window\":600000,\"early\":\"allow\",\"price\":\"2.50\",\"currency\":\"USD\"";

  private static TestServer server;

  private final TestFeed feed = TestFeed.on(server);
  private final Http provider = feed.provider();
  private final Party alice = Party.signIn(server);

  @BeforeAll
  static void start() {
    server = TestServer.start();
    new Http(server.uri(), server.providerToken()).post("/v1/upgrade", "").ok();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private String stream(Party party) {
    return "/v1/feeds/" + feed.name() + "/streams/" + party.address();
  }

  private Reply put(String path, String json) {
    return provider.send("PUT", path, json.getBytes(UTF_8));
  }

  private Reply terms(Party party, String more) {
    return put(stream(party), PRICED + more + "}");
  }

  private static Reply get(Http http, String path) {
    return http.send("GET", path, new byte[0], CURRENT);
  }

  private Offer offer(Party party) {
    return party
        .http()
        .send("POST", "/v1/feeds/" + feed.name() + "/offers", new byte[0], CURRENT)
        .as(Offer.class);
  }

  private static Entry entry(Party party, RecordId id) {
    return party.http().get("/v1/records/" + id).receipt().entry();
  }

  private static Validity validity() {
    return Validity.from(server.clock().millis(), Duration.ofMinutes(15));
  }

  private static Consent consent(Party party, Offer offer) {
    return offer
        .consent(Nonce.random())
        .bound(
            new Consent.Binding(
                entry(party, offer.preparation()).leafHash(),
                entry(party, offer.terms()).leafHash(),
                validity()));
  }

  private RecordId fetch(Party party) {
    return party.send(consent(party, offer(party))).id();
  }

  private Path stored(Hash hash) {
    String name = hash.toString().substring(2);
    return server.data().resolve("payloads").resolve(name.substring(0, 2)).resolve(name);
  }

  private JsonNode statement(Address consumer) {
    return get(provider, "/v1/statements?consumer=" + consumer).json().at("/items/0");
  }

  @Test
  void aWithdrawalKillsOffersDownloadsAndDebtsAndCreditsEachChargeOnce() {
    Party bob = Party.signIn(server);
    terms(alice, "").ok();
    terms(bob, "").ok();
    RecordId mistake = feed.publish();
    RecordId delivery = fetch(alice);
    Offer open = offer(bob);
    Consent signed = consent(bob, open);
    String path = "/v1/records/" + mistake + "/withdrawal";

    WithdrawalResult first =
        provider.post(path, "{\"reason\":\"wrong file\"}").as(WithdrawalResult.class);

    assertThat(List.of(first.deliveries(), first.uncredited())).containsExactly(1L, 1L);
    bob.http().get("/v1/offers/" + open.sealedHash() + "/file").refused(Code.DATASET_WITHDRAWN);
    bob.send(signed).refused(Code.STALE_OFFER);
    bob.ask(feed.name()).refused(Code.NOTHING_NEW);
    alice.http().get("/v1/records/" + delivery + "/file").refused(Code.DATASET_WITHDRAWN);
    assertThat(alice.http().get("/v1/streams").json().at("/items/0/owed").isNull()).isTrue();
    assertThat(get(alice.http(), "/v1/usage").column("status")).containsExactly("withdrawn");
    assertThat(alice.http().get("/v1/feeds/" + feed.name() + "/datasets").column("reason"))
        .containsExactly("wrong file");
    assertThat(entry(alice, Receipt.fromJson(first.receipt()).id()).body().kind())
        .isEqualTo(Kind.WITHDRAWAL);

    WithdrawalResult credited = provider.post(path, "{\"credit\":true}").as(WithdrawalResult.class);
    assertThat(credited.credits())
        .hasSize(1)
        .isEqualTo(provider.post(path, "{\"credit\":true}").as(WithdrawalResult.class).credits());
    assertThat(statement(alice.address()).get("lines").findValuesAsText("amount"))
        .containsExactly("2.50", "-2.50");
    assertThat(statement(alice.address()).at("/totals/0/payable").asText()).isEqualTo("0.00");

    assertThat(stored(open.sealedHash())).exists();
    RecordId next = feed.publish();
    assertThat(offer(bob).preparation()).isEqualTo(next);
    assertThat(stored(open.sealedHash())).doesNotExist();
  }

  @Test
  void aWithdrawalNamesWhoStandsSuspendedForIt() {
    terms(alice, "").ok();
    RecordId mistake = feed.publish();
    fetch(alice);
    server.clock().advance(Duration.ofMinutes(11));
    alice.ask(feed.name()).refused(Code.WINDOW_MISSED);

    assertThat(
            provider
                .post("/v1/records/" + mistake + "/withdrawal", "")
                .as(WithdrawalResult.class)
                .suspended())
        .containsExactly(alice.address());
  }

  @Test
  void aClientOfVersionOneHearsOnlyItsOwnWordsOrIsRefusedBeforeItSigns() {
    terms(alice, "").ok();
    RecordId dataset = feed.publish();
    alice.fetch(feed.name());
    provider.post("/v1/records/" + dataset + "/withdrawal", "{\"credit\":true}").ok();

    assertThat(alice.http().get("/v1/usage").column("status")).containsExactly("waiting");
    assertThat(alice.http().get("/v1/records").column("kind")).containsExactly("terms", "delivery");
    assertThat(get(alice.http(), "/v1/records").column("kind"))
        .containsExactly("terms", "delivery", "credit");
    assertThat(alice.http().get("/v1/statements").json().findValuesAsText("kind"))
        .containsExactly("delivery", "delivery");
    assertThat(statement(alice.address()).findValuesAsText("kind"))
        .containsExactly("delivery", "credit");
    terms(alice, ",\"from\":0").ok();
    feed.publish();
    alice.ask(feed.name()).refused(Code.CLIENT_TOO_OLD);
  }

  @Test
  void aLicenceIsHandedOutToThoseWhoseTermsNameItAndNoMasterIs() {
    String text = "Do not redistribute. " + Nonce.random();
    Hash hash = Hash.sha256(text.getBytes(UTF_8));
    String licence = ",\"licence\":{\"hash\":\"" + hash + "\",\"title\":\"Terms\"}";
    terms(alice, licence).refused(Code.BAD_LINK);
    provider.post("/v1/licences", text).ok();
    provider.post("/v1/licences", "").refused(Code.UNUSABLE_FILE);
    provider.post("/v1/licences", "x".repeat(Licence.MAX_BYTES + 1)).refused(Code.TOO_LARGE);
    terms(alice, licence).ok();
    Hash master = entry(alice, feed.publish()).body().payload().orElseThrow();

    assertThat(alice.http().get("/v1/licences/" + hash).ok().text()).isEqualTo(text);
    Party.signIn(server).http().get("/v1/licences/" + hash).refused(Code.NOT_FOUND);
    alice.http().get("/v1/licences/" + master).refused(Code.NOT_FOUND);
    assertThat(entry(alice, fetch(alice)).body().kind()).isEqualTo(Kind.DELIVERY_V2);
  }

  @Test
  void theBackCatalogueComesInOrderAndADeliveredFileStays() {
    RecordId first = feed.publish();
    RecordId second = feed.publish();
    RecordId third = feed.publish();
    terms(alice, "").ok();
    RecordId newest = fetch(alice);
    terms(alice, ",\"from\":0").ok();
    Offer skipped = offer(alice);

    assertThat(skipped.preparation()).isEqualTo(first);
    alice.send(Decline.of(alice.address(), entry(alice, first), validity(), Nonce.random())).ok();
    assertThat(offer(alice).preparation()).isEqualTo(second);
    assertThat(stored(skipped.sealedHash())).doesNotExist();
    fetch(alice);
    alice
        .http()
        .send("POST", "/v1/feeds/" + feed.name() + "/offers", new byte[0], CURRENT)
        .refused(Code.NOTHING_NEW);
    assertThat(alice.http().get("/v1/usage").column("preparation"))
        .containsExactly(third.toString(), second.toString());
    alice.http().get("/v1/records/" + newest + "/file").ok();
  }

  @Test
  void aChangeOfTermsUndoesNoOtherAndOpensNoClosedStream() {
    RecordId read = terms(alice, "").id();
    RecordId changed = put(stream(alice) + "?replaces=" + read, "{\"window\":1000}").id();

    assertThat(put(stream(alice) + "?replaces=" + read, "{\"window\":1000}").id())
        .isEqualTo(changed);
    put(stream(alice) + "?replaces=" + read, "{\"window\":2000}").refused(Code.TERMS_CHANGED);
    feed.change(alice, "closure").ok();
    put(stream(alice) + "?replaces=" + changed, "{\"window\":2000}").refused(Code.STREAM_CLOSED);
  }

  @Test
  void aNewMarkAppliesFromTheNextDatasetAndANewEpochKillsTheOpenOffer() {
    String table =
        IntStream.range(0, 50)
            .mapToObj(i -> i + "," + (10 + i * 0.37))
            .collect(Collectors.joining("\n", "id,x\n", "\n"));
    String datasets = "/v1/feeds/" + feed.name() + "/datasets?name=t.csv";
    String mark =
        "{\"mark\":{\"type\":\"table\",\"columns\":[{\"name\":\"x\",\"sigma\":\"0.01\"}]}}";
    terms(alice, "").ok();
    provider.post(datasets, table).ok();
    RecordId change = put("/v1/feeds/" + feed.name() + "/mark", mark).id();
    provider.post(datasets, table).ok();

    assertThat(put("/v1/feeds/" + feed.name() + "/mark", mark).id()).isEqualTo(change);
    assertThat(offer(alice).payloadHash()).isEqualTo(Hash.sha256(table.getBytes(UTF_8)));
    fetch(alice);
    Offer before = offer(alice);
    assertThat(before.mark()).isEqualTo("table");
    RecordId epoch = feed.change(alice, "key-epoch").id();

    alice.send(consent(alice, before)).refused(Code.STALE_OFFER);
    Offer after = offer(alice);
    assertThat(after.payloadHash()).isNotEqualTo(before.payloadHash());
    Consent consent = consent(alice, after);
    RecordId delivery = alice.send(consent).id();
    feed.change(alice, "key-epoch").ok();
    assertThat(alice.send(consent).id()).isEqualTo(delivery);
    alice.http().get("/v1/records/" + epoch).refused(Code.NOT_OWNER);
  }

  @Test
  void aFileThatTheFeedHasIsNamedAndIfNewPublishesItOnce() {
    String path = "/v1/feeds/" + feed.name() + "/datasets";
    List<RecordId> ids =
        IntStream.range(0, 4)
            .parallel()
            .mapToObj(i -> provider.post(path + "?ifNew=true", "same").id())
            .distinct()
            .toList();
    assertThat(ids).hasSize(1);

    Reply again = provider.post(path, "same");

    assertThat(again.status()).isEqualTo(201);
    assertThat(again.header(Headers.DUPLICATE_OF)).isEqualTo(ids.get(0).toString());
    assertThat(provider.post(path, "other").header(Headers.DUPLICATE_OF)).isEmpty();
  }

  @Test
  void onlyAChargeIsCredited() {
    feed.terms(alice, TestFeed.WINDOW, Early.ALLOW).ok();
    RecordId dataset = feed.publish();
    RecordId free = fetch(alice);
    terms(alice, ",\"share\":\"10\"").ok();
    feed.publish();
    Party buyer = Party.signIn(server);
    RecordId unshared = alice.transfer(alice.report(null, free), buyer);
    RecordId sale = alice.transfer(alice.report(null, fetch(alice)), buyer);

    provider.post("/v1/records/" + dataset + "/credit", "").refused(Code.BAD_LINK);
    provider.post("/v1/records/" + free + "/credit", "").refused(Code.NO_CHARGE);
    provider.post("/v1/records/" + unshared + "/credit", "").refused(Code.NO_CHARGE);
    RecordId credit = provider.post("/v1/records/" + sale + "/credit", "").id();
    assertThat(provider.post("/v1/records/" + sale + "/credit", "{\"reason\":\"again\"}").id())
        .isEqualTo(credit);
    assertThat(statement(alice.address()).get("lines").findValuesAsText("amount"))
        .containsExactly("2.50", "10.00", "-10.00");
  }

  @Test
  void afterAMoveTheNewKeyHasAllAndTheOldOneNothing() {
    terms(alice, "").ok();
    feed.publish();
    RecordId delivery = fetch(alice);
    RecordId model = alice.report(null, delivery);
    Party heir = Party.signIn(server);
    Function<Address, Reply> moveFrom =
        former -> {
          Handover handover = new Handover(former, heir.address(), validity(), Nonce.random());
          return provider.post(
              "/v1/moves",
              new Move(handover, heir.key().sign(handover.digest(heir.domain())), null)
                  .toRequest());
        };
    heir.http().get("/v1/records/" + delivery).refused(Code.NOT_OWNER);
    moveFrom.apply(SigningKey.random().address()).refused(Code.NOT_FOUND);

    RecordId move = moveFrom.apply(alice.address()).id();

    alice.http().get("/v1/records/" + delivery).refused(Code.UNAUTHENTICATED);
    Http anyone = new Http(server.uri(), null);
    anyone
        .post("/v1/sign-in", Party.answer(Party.challenge(anyone, alice.address()), alice.key()))
        .refused(Code.KEY_RETIRED);
    heir.http().get("/v1/records/" + delivery + "/file").ok();
    assertThat(heir.http().get("/v1/records/" + model + "/ancestry").column("kind"))
        .containsExactly("delivery", "preparation");
    assertThat(get(heir.http(), "/v1/records?kind=move").column("id"))
        .containsExactly(move.toString());
    feed.publish();
    heir.report(model, fetch(heir));
    assertThat(heir.http().get("/v1/usage").column("status"))
        .containsExactly("reported", "reported");
    assertThat(statement(alice.address())).isEqualTo(statement(heir.address()));
    assertThat(statement(heir.address()).findValuesAsText("signer"))
        .containsExactly(alice.address().toString(), heir.address().toString());
    assertThat(heir.http().get("/v1/statements.csv").text())
        .containsOnlyOnce("is evidence against the old key");
  }
}
