package org.attestream.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.attestream.TestServer;
import org.attestream.http.Http.Reply;
import org.attestream.record.Consent;
import org.attestream.record.Domain;
import org.attestream.record.Early;
import org.attestream.record.Hash;
import org.attestream.record.LogSigner;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.Transfer;
import org.attestream.rules.Code;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each bad request gets a 4xx that names its cause, and appends nothing. */
class RefusalIT {
  private final TestServer server = TestServer.sharedWithMovingClock();
  private final TestFeed feed = TestFeed.on(server);
  private final Party consumer = feed.subscriber(Early.ALLOW);
  private final Party other = feed.subscriber(Early.ALLOW);
  private final RecordId dataset = feed.publish();

  private void assertRefused(Code code, String cause, Supplier<Reply> request) {
    long size = feed.logSize();
    assertThat(request.get().refused(code).json().get("detail").asText()).contains(cause);
    assertThat(feed.logSize()).isEqualTo(size);
  }

  @Test
  void aForgedConsentIsRefused() {
    Consent consent = consumer.consentTo(feed.name());
    assertRefused(
        Code.WRONG_SIGNER,
        "found " + other.address(),
        () -> consumer.http().post("/v1/deliveries", other.signed(consent)));
    assertRefused(Code.NOT_OWNER, "acts for itself", () -> other.send(consent));
    assertRefused(
        Code.FORBIDDEN,
        "party",
        () -> feed.provider().post("/v1/deliveries", consumer.signed(consent)));
    Consent otherHash =
        new Consent(
            consent.provider(),
            consent.consumer(),
            Hash.ZERO,
            consent.sealedHash(),
            dataset,
            consent.terms(),
            consent.nonce());
    assertRefused(Code.BAD_LINK, "differs from the offer", () -> consumer.send(otherHash));
  }

  @Test
  void aSignatureForAnotherLogIsRefused() {
    Domain elsewhere =
        new Domain(new LogSigner(server.trust().origin(), Nonce.random().bytes()).key());
    Party confused = new Party(consumer.key(), elsewhere, consumer.http());
    assertRefused(
        Code.WRONG_SIGNER,
        "this log's EIP-712 domain",
        () -> confused.send(consumer.consentTo(feed.name())));
  }

  @Test
  void aReusedNonceOrHashIsRefused() {
    Consent consent = consumer.consentTo(feed.name());
    RecordId delivery = consumer.send(consent).id();
    Report report = consumer.newReport(null, delivery);
    assertRefused(
        Code.NONCE_REUSED,
        "record " + delivery,
        () ->
            consumer.send(
                new Report(
                    consumer.address(),
                    report.payloadHash(),
                    report.used(),
                    null,
                    consent.nonce())));
    RecordId model = consumer.send(report).id();
    feed.publish();
    List<RecordId> next = List.of(consumer.fetch(feed.name()));
    Function<Hash, Reply> reportOf =
        hash -> consumer.send(new Report(consumer.address(), hash, next, null, Nonce.random()));
    assertRefused(Code.HASH_REUSED, "record " + model, () -> reportOf.apply(report.payloadHash()));
    assertRefused(Code.NO_NEW_WORK, "received", () -> reportOf.apply(consent.payloadHash()));
    assertRefused(Code.NO_NEW_WORK, "empty", () -> reportOf.apply(Hash.OF_EMPTY_FILE));
  }

  @Test
  void anotherPartysRecordsAndPayloadsAreClosed() {
    Consent consent = consumer.consentTo(feed.name());
    assertRefused(
        Code.UNKNOWN_OFFER,
        "its own consumer",
        () -> other.http().get("/v1/offers/" + consent.sealedHash() + "/file"));
    RecordId delivery = consumer.send(consent).id();
    RecordId model = consumer.report(null, delivery);
    for (String path :
        List.of(
            delivery + "",
            delivery + "/file",
            delivery + "/descendants",
            model + "/ancestry",
            consent.terms() + "")) {
      assertRefused(
          Code.NOT_OWNER,
          other.address().toString(),
          () -> other.http().get("/v1/records/" + path));
    }
    assertRefused(
        Code.NOT_OWNER,
        "itself",
        () -> other.http().get("/v1/usage?consumer=" + consumer.address()));
    assertRefused(
        Code.NOT_OWNER, "another party", () -> other.send(other.newReport(null, delivery)));
    assertRefused(
        Code.BAD_LINK, "not a delivery", () -> consumer.send(consumer.newReport(null, dataset)));
    Transfer transfer = consumer.newTransfer(model, other);
    assertRefused(
        Code.NOT_OWNER,
        "another party",
        () ->
            other.send(
                new Transfer(
                    other.address(),
                    consumer.address(),
                    model,
                    transfer.payloadHash(),
                    null,
                    Nonce.random())));
    consumer.send(transfer).ok();
    assertRefused(Code.NOT_OWNER, "only its recipient", () -> consumer.accept(transfer));
    Party stranger = Party.signIn(server);
    assertRefused(Code.NOT_OWNER, "other parties", () -> stranger.accept(transfer));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ``                                        | found nothing
          {"statement":                             | not valid JSON
          []                                        | must be a JSON object
          {"signature":"0x","signature":"0x"}       | duplicate key
          {"statement":{"creator":"me"}}            | statement.creator
          {"statement":1.5}                         | whole number
          {"statement":[[[[[[[[[[[[[[1]]]]]]]]]]]]]]} | nested too deeply
          """)
  void malformedJsonIsRefused(String body, String cause) {
    assertRefused(Code.MALFORMED, cause, () -> consumer.http().post("/v1/derivatives", body));
  }

  @Test
  void textThatCannotBeStoredOrSentIsRefused() {
    Http provider = feed.provider();
    String datasets = "/v1/feeds/" + feed.name() + "/datasets";
    assertRefused(
        Code.MALFORMED,
        "feed name",
        () ->
            provider.post("/v1/feeds", "{\"feed\":\"a\\u0000b\",\"mark\":{\"type\":\"opaque\"}}"));
    assertRefused(Code.MALFORMED, "file name", () -> provider.post(datasets + "?name=a%00b", "x"));
    assertRefused(Code.MALFORMED, "file name", () -> provider.post(datasets + "?name=..%2Fx", "x"));
    assertRefused(
        Code.MALFORMED,
        "multipart",
        () ->
            provider.send(
                "POST", datasets, new byte[1], "Content-Type", "multipart/form-data; boundary=x"));
    assertRefused(Code.UNUSABLE_FILE, "empty", () -> provider.post(datasets, ""));
    assertRefused(
        Code.TOO_LARGE,
        "limit",
        () -> provider.post("/v1/feeds", " ".repeat(Limits.DEFAULT.jsonBytes() + 1)));
    assertRefused(Code.MALFORMED, "limit", () -> provider.get("/v1/records?limit=1001"));
    assertRefused(Code.MALFORMED, "record id", () -> provider.get("/v1/records/-1"));
    assertRefused(Code.NOT_FOUND, "no record", () -> provider.get("/v1/records/999999999"));
    assertRefused(
        Code.METHOD_NOT_ALLOWED,
        "DELETE",
        () -> provider.send("DELETE", "/v1/records/1", new byte[0]));
  }

  @Test
  void aChallengeWorksOnceForItsOwnAddressAndInTime() {
    Http anyone = new Http(server.uri(), null);
    Function<ObjectNode, Supplier<Reply>> answer = body -> () -> anyone.post("/v1/sign-in", body);
    String message = Party.challenge(anyone, consumer.address());
    assertRefused(
        Code.UNAUTHENTICATED,
        "signature is wrong",
        answer.apply(Party.answer(message, other.key())));
    assertRefused(
        Code.UNAUTHENTICATED,
        "did not issue",
        answer.apply(
            Party.answer(
                message.replace(consumer.address().checksummed(), other.address().checksummed()),
                other.key())));
    answer.apply(Party.answer(message, consumer.key())).get().ok();
    assertRefused(
        Code.UNAUTHENTICATED, "used already", answer.apply(Party.answer(message, consumer.key())));
    String stale = Party.challenge(anyone, consumer.address());
    server.clock().advance(Duration.ofMinutes(6));
    assertRefused(
        Code.UNAUTHENTICATED, "expired", answer.apply(Party.answer(stale, consumer.key())));
    server.clock().advance(Duration.ofHours(12));
    assertRefused(Code.UNAUTHENTICATED, "expired", () -> consumer.ask(feed.name()));
  }
}
