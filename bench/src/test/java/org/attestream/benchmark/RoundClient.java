package org.attestream.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.attestream.api.ApiJson;
import org.attestream.api.Offer;
import org.attestream.http.Party;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Money;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.SealKey;
import org.attestream.record.SigningKey;
import org.attestream.record.Transfer;

/** A feed with its consumer and a recipient, which run whole rounds on one connection. */
final class RoundClient implements AutoCloseable {
  private static final int PAYLOAD_BYTES = 1024;

  private final Site site;
  private final Wire wire;
  private final String provider;
  private final FeedName feed;
  private final Party consumer;
  private final Party recipient;
  private final List<Reply> receipts = new ArrayList<>();

  RoundClient(Site site) throws IOException {
    this.site = site;
    provider = site.token();
    feed = site.newFeed();
    consumer = site.subscriber(feed, Early.HOLD);
    recipient = site.signIn(SigningKey.random());
    wire = new Wire(site);
  }

  /** Seven requests and four records. The parties sign, hash and decrypt within it. */
  void round() throws IOException, GeneralSecurityException {
    byte[] payload = new byte[PAYLOAD_BYTES];
    ThreadLocalRandom.current().nextBytes(payload);
    append(Wire.request("POST", "/v1/feeds/" + feed + "/datasets", provider, payload));

    String token = consumer.http().token();
    Offer offer =
        ApiJson.MAPPER.readValue(
            wire.exchange(Wire.post("/v1/feeds/" + feed + "/offers", token, "")).expect(200).body(),
            Offer.class);
    byte[] sealed =
        wire.exchange(Wire.get("/v1/offers/" + offer.sealedHash() + "/file", token))
            .expect(200)
            .body();
    JsonNode delivery =
        entry(
            append(
                Wire.post(
                    "/v1/deliveries", token, consumer.signed(offer.consent(Nonce.random())))));
    byte[] opened =
        SealKey.parse(delivery.get("body").get("key").asText()).cipher().doFinal(sealed);
    if (!Hash.sha256(sealed).equals(offer.sealedHash()) || !Arrays.equals(opened, payload)) {
      throw new IllegalStateException("the sealed file does not open to the dataset");
    }

    Report report = consumer.newReport(null, id(delivery));
    RecordId model =
        id(entry(append(Wire.post("/v1/derivatives", token, consumer.signed(report)))));

    Transfer transfer =
        new Transfer(
            consumer.address(),
            recipient.address(),
            model,
            report.payloadHash(),
            new Money("100", "USD"),
            Nonce.random());
    wire.exchange(Wire.post("/v1/transfers", token, consumer.signed(transfer))).expect(200);
    append(
        Wire.post(
            "/v1/transfers/" + transfer.digest(consumer.domain()) + "/acceptance",
            recipient.http().token(),
            recipient.signed(transfer).without("statement")));
  }

  private Reply append(byte[] request) throws IOException {
    Reply reply = wire.exchange(request).expect(201);
    receipts.add(reply);
    return reply;
  }

  private static JsonNode entry(Reply reply) throws IOException {
    return ApiJson.MAPPER.readTree(reply.body()).get("entry");
  }

  private static RecordId id(JsonNode entry) {
    return new RecordId(entry.get("index").asLong());
  }

  void checkReceipts() {
    receipts.forEach(site::acknowledge);
    receipts.clear();
  }

  @Override
  public void close() throws IOException {
    checkReceipts();
    wire.close();
  }
}
