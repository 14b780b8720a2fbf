package org.attestream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.attestream.TestServer;
import org.attestream.api.Anchoring;
import org.attestream.api.Offer;
import org.attestream.audit.ReceiptVerifier;
import org.attestream.audit.Verdict;
import org.attestream.audit.Verification;
import org.attestream.http.Http.Reply;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Early;
import org.attestream.record.Hash;
import org.attestream.record.Nonce;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.SealKey;
import org.attestream.record.Transfer;
import org.attestream.rules.Code;
import org.junit.jupiter.api.Test;

/** The four records and their lineage, through the real server. */
class LifecycleIT {
  private final TestServer server = TestServer.shared();
  private final TestFeed feed = TestFeed.on(server);
  private final Party consumer = feed.subscriber(Early.HOLD);

  private static List<String> ids(RecordId... ids) {
    return Stream.of(ids).map(RecordId::toString).toList();
  }

  @Test
  void roundTripEndsInAnchoredReceiptsThatVerify() throws Exception {
    byte[] data = "what the consumer paid for".getBytes(UTF_8);
    RecordId dataset =
        feed.provider()
            .send(
                "POST",
                "/v1/feeds/" + feed.name() + "/datasets",
                data,
                "Content-Type",
                "application/x-www-form-urlencoded")
            .id();
    Reply offered = consumer.ask(feed.name());
    Offer offer = offered.as(Offer.class);
    byte[] sealed =
        consumer.http().get("/v1/offers/" + offer.sealedHash() + "/file").ok().response().body();
    assertThat(Hash.sha256(sealed)).isEqualTo(offer.sealedHash());
    assertThat(sealed).isNotEqualTo(data);

    Receipt delivery = consumer.send(offer.consent(Nonce.random())).receipt();
    SealKey key = ((Delivery) delivery.entry().body()).key();
    assertThat(offered.text()).doesNotContain(key.toString().substring(2));
    assertThat(key.cipher().doFinal(sealed)).isEqualTo(data);
    assertThat(consumer.http().get("/v1/records/" + delivery.id() + "/file").response().body())
        .isEqualTo(sealed);
    RecordId model = consumer.report(null, delivery.id());
    RecordId sale = consumer.transfer(model, Party.signIn(server));

    ReceiptVerifier verifier = new ReceiptVerifier(server.trust());
    assertThat(verifier.verify(delivery, Hash.sha256(data), null).verdict())
        .isEqualTo(Verdict.VERIFIED);
    assertThat(feed.provider().post("/v1/anchors", "").as(Anchoring.class).sent()).isTrue();
    assertThat(feed.provider().post("/v1/anchors", "").as(Anchoring.class).sent()).isFalse();
    feed.publish();
    for (RecordId id : List.of(dataset, delivery.id(), model, sale)) {
      Verification result =
          verifier.verify(consumer.http().get("/v1/records/" + id).receipt(), null, server.rpc());
      assertThat(result.verdict()).as(result.reason()).isEqualTo(Verdict.VERIFIED);
      assertThat(result.anchorChecked()).isTrue();
    }
  }

  @Test
  void manyRoundsChainTheirDeliveriesInOrder() {
    List<RecordId> datasets = Stream.generate(feed::publish).limit(12).toList();
    RecordId previous = null;
    RecordId model = null;
    for (RecordId dataset : datasets) {
      Receipt receipt = consumer.send(consumer.consentTo(feed.name())).receipt();
      Delivery delivery = (Delivery) receipt.entry().body();
      assertThat(delivery.statement().preparation()).isEqualTo(dataset);
      assertThat(delivery.previous()).isEqualTo(previous);
      previous = receipt.id();
      model = consumer.report(model, previous);
    }
    consumer.ask(feed.name()).refused(Code.NOTHING_NEW);
    assertThat(consumer.http().get("/v1/usage").column("status"))
        .hasSize(12)
        .containsOnly("reported");

    List<String> paged = new ArrayList<>();
    for (String after = ""; !after.equals("null"); ) {
      Reply page = consumer.http().get("/v1/records/" + model + "/ancestry?limit=5&after=" + after);
      paged.addAll(page.column("id"));
      after = page.json().get("next").asText();
    }
    assertThat(paged)
        .hasSize(35)
        .isEqualTo(consumer.http().get("/v1/records/" + model + "/ancestry").column("id"));
  }

  @Test
  void aStreamStartsAtTheNewestDataset() {
    feed.publish();
    RecordId newest = feed.publish();
    assertThat(feed.subscriber(Early.HOLD).consentTo(feed.name()).preparation()).isEqualTo(newest);
  }

  @Test
  void lineageRunsBothWaysAndHidesOthersDeliveries() {
    RecordId first = feed.publish();
    RecordId delivery = consumer.fetch(feed.name());
    RecordId model = consumer.report(null, delivery);
    RecordId refined = consumer.report(model, delivery);
    RecordId second = feed.publish();
    Party buyer = feed.subscriber(Early.HOLD);
    RecordId buyersDelivery = buyer.fetch(feed.name());
    buyer.send(buyer.newReport(refined, buyersDelivery)).refused(Code.NOT_OWNER);
    RecordId sale = consumer.transfer(refined, buyer);
    RecordId tuned = buyer.report(refined, buyersDelivery);

    String ancestry = "/v1/records/" + tuned + "/ancestry";
    assertThat(feed.provider().get(ancestry).column("id"))
        .isEqualTo(ids(buyersDelivery, second, refined, model, delivery, first));
    assertThat(buyer.http().get(ancestry).column("id"))
        .isEqualTo(ids(buyersDelivery, second, refined, model));
    String descendants = "/v1/records/" + first + "/descendants";
    assertThat(feed.provider().get(descendants).column("id"))
        .isEqualTo(ids(delivery, model, refined, sale, tuned));
    assertThat(consumer.http().get(descendants).column("id"))
        .isEqualTo(ids(delivery, model, refined, sale));

    buyer.http().get("/v1/records/" + model).ok();
    buyer.http().get("/v1/records/" + delivery).refused(Code.NOT_OWNER);
    buyer.http().get("/v1/records/" + first).refused(Code.NOT_OWNER);
    consumer.http().get("/v1/records/" + tuned).refused(Code.NOT_OWNER);
    assertThat(buyer.http().get("/v1/transfers").column("distribution")).isEqualTo(ids(sale));
  }

  @Test
  void aHashFindsTheRecordsThatTheCallerMayRead() {
    RecordId dataset = feed.publish();
    Consent consent = consumer.consentTo(feed.name());
    RecordId mine = consumer.send(consent).id();
    RecordId theirs = feed.subscriber(Early.HOLD).fetch(feed.name());
    String lookup = "/v1/records?hash=" + consent.payloadHash();
    assertThat(feed.provider().get(lookup).column("id")).isEqualTo(ids(dataset, mine, theirs));
    assertThat(consumer.http().get(lookup).column("id")).isEqualTo(ids(mine));
  }

  @Test
  void aRetryGetsTheFirstReceipt() {
    String datasets = "/v1/feeds/" + feed.name() + "/datasets";
    Supplier<Reply> upload =
        () ->
            feed.provider()
                .send("POST", datasets, new byte[] {1}, "Idempotency-Key", feed.name().value());
    assertRetried(upload);
    feed.publish();
    Consent consent = consumer.consentTo(feed.name());
    RecordId delivery = assertRetried(() -> consumer.send(consent));
    Report report = consumer.newReport(null, delivery);
    RecordId model = assertRetried(() -> consumer.send(report));
    assertThat(
            consumer
                .send(
                    new Report(
                        report.creator(),
                        report.payloadHash(),
                        report.used(),
                        null,
                        Nonce.random()))
                .id())
        .isEqualTo(model);
    Party buyer = Party.signIn(server);
    Transfer transfer = consumer.newTransfer(model, buyer);
    assertThat(consumer.send(transfer).ok().json()).isEqualTo(consumer.send(transfer).ok().json());
    assertRetried(() -> buyer.accept(transfer));

    consumer.ask(feed.name()).ok();
    assertThat(consumer.send(consent).id()).as("after the next offer").isEqualTo(delivery);
    assertRetried(() -> feed.terms(consumer, Duration.ofHours(1), Early.ALLOW));
    for (String change : List.of("suspension", "reinstatement", "closure")) {
      assertRetried(() -> feed.change(consumer, change));
    }
  }

  private RecordId assertRetried(Supplier<Reply> request) {
    Reply first = request.get();
    long size = feed.logSize();
    Reply second = request.get();
    assertThat(List.of(first.status(), second.status()))
        .as(second.text())
        .containsExactly(201, 200);
    assertThat(second.receipt().entry()).isEqualTo(first.receipt().entry());
    assertThat(feed.logSize()).isEqualTo(size);
    return first.id();
  }

  @Test
  void streamsArePagedInOrder() {
    List<String> all =
        Stream.concat(
                Stream.of(consumer), Stream.generate(() -> feed.subscriber(Early.HOLD)).limit(2))
            .map(party -> party.address().toString())
            .sorted()
            .toList();
    Reply first = feed.provider().get("/v1/streams?limit=2&feed=" + feed.name());
    Reply rest =
        feed.provider()
            .get(
                "/v1/streams?limit=2&feed="
                    + feed.name()
                    + "&after="
                    + first.json().get("next").asText());
    assertThat(first.column("consumer")).isEqualTo(all.subList(0, 2));
    assertThat(rest.column("consumer")).isEqualTo(all.subList(2, 3));
    assertThat(rest.json().get("next").isNull()).isTrue();
    assertThat(consumer.http().get("/v1/streams").column("consumer"))
        .containsExactly(consumer.address().toString());
  }
}
