package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.attestream.TestServer;
import org.attestream.api.ApiJson;
import org.attestream.api.Problem;
import org.attestream.api.StreamSummary;
import org.attestream.record.Address;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.attestream.record.Money;
import org.attestream.record.Nonce;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.attestream.server.Server;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LyingServerIT {
  private static final String OFFERS = "POST /v1/feeds/.*/offers";
  private static final String CONSENT = "POST /v1/deliveries";
  private static final Address STRANGER = SigningKey.random().address();

  @TempDir Path folder;
  private final Server server = TestServer.shared().server();
  private final SigningKey key = SigningKey.random();
  private final FeedName feed = new FeedName("lies-" + UUID.randomUUID());
  private ProviderClient provider;
  private LyingProxy proxy;
  private AttestreamClient client;
  private PartyClient party;
  private Receipt terms;
  private Path master;
  private Path inbox;

  @BeforeEach
  void openStream() throws IOException {
    provider =
        AttestreamClient.connect(server.uri(), server.trust()).provider(server.providerToken());
    provider.createFeed(feed, Json.object().put("type", "opaque"));
    terms = open(key.address());
    master = Files.writeString(folder.resolve("day one.txt"), "data of " + feed);
    provider.publish(feed, master);
    proxy = new LyingProxy(server.uri(), key);
    client = AttestreamClient.connect(proxy.uri(), server.trust());
    party = client.party(key);
    inbox = Files.createDirectory(folder.resolve("inbox"));
  }

  @AfterEach
  void stopProxy() {
    proxy.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"server", "address", "log"})
  void signInMessageForSomethingElseIsNotSigned(String part) {
    Map<String, List<String>> swaps =
        Map.of(
            "server", List.of(proxy.uri().getAuthority(), server.uri().getAuthority()),
            "address", List.of(key.address().checksummed(), STRANGER.checksummed()),
            "log", List.of("log " + server.trust().origin(), "log another"));
    List<String> swap = swaps.get(part);
    proxy.alterJson(
        ".*/challenge",
        json ->
            json.put("message", json.path("message").asText().replace(swap.get(0), swap.get(1))));
    assertFetchStopsBefore("POST /v1/sign-in", "sign-in message");
  }

  @ParameterizedTest
  @ValueSource(strings = {"provider", "consumer", "feed"})
  void offerForSomeoneElseIsNotSigned(String field) {
    proxy.alterJson(OFFERS, json -> json.put(field, STRANGER.toString()));
    assertFetchStopsBefore(CONSENT, "offer's " + field);
  }

  @Test
  void offerWithoutAHashIsNotSigned() {
    proxy.alterJson(OFFERS, json -> json.remove("payloadHash"));
    assertFetchStopsBefore(CONSENT, "payloadHash is missing");
  }

  @Test
  void termsOfAnotherStreamAreNotSigned() {
    Receipt other = open(STRANGER);
    proxy.alterJson(OFFERS, json -> json.put("terms", other.id().value()));
    proxy.alter(
        "GET /v1/records/.*",
        reply -> {
          reply.status = 200;
          reply.set(other);
        });
    assertFetchStopsBefore(CONSENT, "not the terms of");
  }

  @Test
  void forgedTermsAreNotSigned() {
    proxy.alterJson("GET /v1/records/.*", json -> json.withObject("/entry/body").put("window", 1));
    assertFetchStopsBefore(CONSENT, "does not verify");
  }

  @Test
  void alteredSealedFileIsNotSigned() {
    proxy.alter(".*/file", reply -> reply.body[0] ^= 1);
    assertFetchStopsBefore(CONSENT, "sealed file's SHA-256");
  }

  @Test
  void sealedFileLongerThanOfferedIsCutOff() {
    proxy.alter(".*/file", reply -> reply.body = new byte[100_000]);
    assertFetchStopsBefore(CONSENT, "more than");
  }

  @Test
  void forgedDeliveryReceiptIsNotSavedAndTheDeliveryCanBeFetchedAgain() throws IOException {
    proxy.alterJson(
        CONSENT, json -> json.withObject("/entry/body").put("key", Hash.ZERO.toString()));
    assertThatThrownBy(() -> party.fetch(feed, inbox)).isInstanceOf(Untrustworthy.class);
    assertThat(inbox.toFile().list())
        .satisfiesExactlyInAnyOrder(
            journal -> assertThat(journal).isEqualTo(".attestream"),
            download -> assertThat(download).endsWith(".sealed"));

    RecordId id = party.usage(feed, null).iterator().next().delivery();
    assertThat(party.fetchAgain(feed, id, inbox).file()).hasSameBinaryContentAs(master);
  }

  @Test
  void genuineReceiptOfAnotherRecordIsRejected() {
    proxy.alter(
        "GET /v1/records/.*|POST /v1/derivatives|" + CONSENT,
        reply -> {
          reply.status = 200;
          reply.set(terms);
        });
    assertThatThrownBy(() -> party.receipt(new RecordId(1)))
        .hasMessageContaining("receipt's record");
    assertThatThrownBy(() -> party.fetch(feed, inbox)).hasMessageContaining("not what was sent");
    assertThatThrownBy(() -> report(terms.id())).hasMessageContaining("not what was sent");
  }

  @Test
  void keyThatDoesNotOpenThePayloadLeavesTheProof() throws IOException {
    Receipt receipt = party.fetch(feed, folder.resolve("honest")).receipt();
    Path sealed = Files.writeString(inbox.resolve("x.sealed"), "sealed under another key");
    assertThatThrownBy(() -> new Inbox(inbox).open(receipt, sealed, "a.txt"))
        .isInstanceOf(Untrustworthy.class)
        .hasMessageContaining("prove it");
    assertThat(inbox.toFile().list())
        .containsExactlyInAnyOrder("x.sealed", receipt.id() + ".receipt.json");
  }

  @Test
  void offeredNameCannotLeaveTheFolder() throws IOException {
    proxy.alterJson(OFFERS, json -> json.put("name", "../../\u001b[2Jevil name.csv"));
    Fetched fetched = party.fetch(feed, inbox);
    assertThat(fetched.file())
        .isEqualTo(inbox.resolve(fetched.receipt().id() + "-_2Jevil_name.csv"));
  }

  @Test
  void fileWithOtherContentIsNeverOverwritten() throws IOException {
    Fetched first = party.fetch(feed, inbox);
    RecordId id = first.receipt().id();
    assertThat(party.fetchAgain(feed, id, inbox).file()).isEqualTo(first.file());
    Files.writeString(first.file(), "edited");
    assertThat(party.fetchAgain(feed, id, inbox).file()).hasSameBinaryContentAs(master);
    assertThat(first.file()).hasContent("edited");
  }

  @Test
  void lostAnswersAreRetriedWithoutASecondRecord() throws IOException {
    for (String request : List.of("POST /v1/sign-in", CONSENT, ".*/file", ".*/datasets")) {
      proxy.alterOnce(request, reply -> reply.lost = true);
    }
    assertThat(party.fetch(feed, inbox).file()).hasSameBinaryContentAs(master);
    client.provider(server.providerToken()).publish(feed, master);
    assertThat(proxy.requests)
        .filteredOn(line -> line.matches(CONSENT + "|.*/datasets"))
        .hasSize(4);
    assertThat(provider.records(null, Kind.DELIVERY, feed)).hasSize(1);
    assertThat(provider.records(null, Kind.PREPARATION, feed)).hasSize(2);
  }

  @ParameterizedTest
  @EnumSource(names = {"BUSY", "UNAVAILABLE", "UNAUTHENTICATED"})
  void passingRefusalIsOvercome(Code code) throws IOException {
    proxy.alterOnce(
        OFFERS,
        reply -> {
          reply.status = code.status();
          reply.body = ApiJson.bytes(Problem.of(new Refusal(code, "not now")));
        });
    assertThat(party.fetch(feed, inbox).file()).hasSameBinaryContentAs(master);
  }

  @Test
  void alteredTransferOfferIsNotAccepted() throws IOException {
    RecordId model = report(party.fetch(feed, inbox).receipt().id()).id();
    Hash id = party.offerTransfer(model, STRANGER, new Money("100", "USD")).id();
    Hash dearer = party.offerTransfer(model, STRANGER, new Money("900", "USD")).id();
    String offer = "GET /v1/transfers/" + id;
    assertThatThrownBy(() -> party.acceptTransfer(id))
        .hasMessageContaining("is made to " + STRANGER);

    proxy.alterJson(offer, json -> json.withObject("/statement").put("price", "900"));
    assertThatThrownBy(() -> party.acceptTransfer(id)).hasMessageContaining("digest");
    proxy.alterJson(offer, json -> json.put("signature", SigningKey.random().sign(id).toString()));
    assertThatThrownBy(() -> party.acceptTransfer(id)).hasMessageContaining("creator's signature");
    byte[] swapped = ApiJson.bytes(party.transfer(dearer));
    proxy.alter(offer, reply -> reply.body = swapped);
    assertThatThrownBy(() -> party.acceptTransfer(id)).hasMessageContaining("offer's id");
    assertThat(proxy.requests).noneMatch(line -> line.endsWith("/acceptance"));
  }

  @Test
  void accusationWithoutAReceiptIsRejected() {
    proxy.alter(
        ".*/traces",
        reply ->
            reply.set(
                new String(reply.body, UTF_8)
                    .replace("\"accused\":[]", "\"accused\":[\"" + STRANGER + "\"]")));
    assertThatThrownBy(() -> client.provider(server.providerToken()).trace(feed, master, null))
        .hasMessageContaining("without the receipt");
  }

  @Test
  void changedLogIsRefusedUntilItsPinIsDeleted() throws IOException {
    TrustPins pins = TrustPins.inHome(Map.of("HOME", folder.toString()));
    AttestreamClient.connect(proxy.uri(), pins);
    proxy.alterJson("GET /v1/trust", json -> json.put("provider", STRANGER.toString()));
    Path pin = pins.file(proxy.uri());
    assertThat(pin).startsWith(folder.resolve(".attestream"));
    assertThatThrownBy(() -> AttestreamClient.connect(proxy.uri(), pins))
        .hasMessageEndingWith("delete " + pin);
    assertThatThrownBy(() -> AttestreamClient.connect(proxy.uri(), server.trust()))
        .isInstanceOf(Untrustworthy.class);
    Files.delete(pin);
    assertThat(AttestreamClient.connect(proxy.uri(), pins).trust().provider()).isEqualTo(STRANGER);
  }

  @Test
  void pagesLoadOnlyWhenNeededAndCannotLoop() {
    proxy.alter("GET /v1/streams", reply -> reply.set(reply.json().put("next", "again")));
    Iterator<StreamSummary> streams = party.streams(feed, null).iterator();
    assertThat(proxy.requests).doesNotContain("GET /v1/streams");
    assertThat(streams.next().consumer()).isEqualTo(key.address());
    proxy.alter(
        "GET /v1/streams",
        reply -> {
          reply.status = 200;
          reply.set("{\"items\":[],\"next\":\"again\"}");
        });
    assertThatThrownBy(streams::hasNext).hasMessageContaining("circle");
  }

  private Receipt open(Address consumer) {
    return provider.open(
        new Terms(new StreamKey(feed, consumer), Duration.ofDays(300), Early.HOLD, null, null));
  }

  private Receipt report(RecordId used) {
    return party.report(new Hash(Nonce.random().bytes()), List.of(used), null);
  }

  private void assertFetchStopsBefore(String request, String cause) {
    assertThatThrownBy(() -> party.fetch(feed, inbox))
        .isInstanceOf(Untrustworthy.class)
        .hasMessageContaining(cause);
    assertThat(proxy.requests).doesNotContain(request);
    assertThat(inbox).isEmptyDirectory();
  }
}
