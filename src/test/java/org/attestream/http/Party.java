package org.attestream.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.net.URI;
import java.util.List;
import org.attestream.TestServer;
import org.attestream.api.Offer;
import org.attestream.api.Session;
import org.attestream.http.Http.Reply;
import org.attestream.record.Address;
import org.attestream.record.Consent;
import org.attestream.record.Decline;
import org.attestream.record.Domain;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Money;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.Signature;
import org.attestream.record.SigningKey;
import org.attestream.record.Statement;
import org.attestream.record.Transfer;
import org.attestream.record.Trust;
import org.jspecify.annotations.Nullable;

/** A consumer or recipient that speaks raw HTTP, and will sign anything. */
public record Party(SigningKey key, Domain domain, Http http) {
  public static Party signIn(TestServer server) {
    return signIn(server.uri(), server.trust(), SigningKey.random());
  }

  public static Party signIn(URI server, Trust trust, SigningKey key) {
    Http anyone = new Http(server, null);
    Session session =
        anyone.post("/v1/sign-in", answer(challenge(anyone, key.address()), key)).as(Session.class);
    return new Party(key, new Domain(trust.logKey()), new Http(server, session.token()));
  }

  static String challenge(Http http, Address address) {
    return http.post("/v1/sign-in/challenge", Json.object().put("address", address.toString()))
        .ok()
        .json()
        .get("message")
        .asText();
  }

  static ObjectNode answer(String message, SigningKey key) {
    return Json.object()
        .put("message", message)
        .put("signature", key.sign(Signature.messageDigest(message)).toString());
  }

  public Address address() {
    return key.address();
  }

  public ObjectNode signed(Statement statement) {
    ObjectNode request =
        Json.object().put("signature", key.sign(statement.digest(domain)).toString());
    return request.set("statement", statement.toJson());
  }

  public Reply ask(FeedName feed) {
    return http.post("/v1/feeds/" + feed + "/offers", "");
  }

  public Consent consentTo(FeedName feed) {
    return ask(feed).as(Offer.class).consent(Nonce.random());
  }

  public Reply send(Statement statement) {
    String path =
        statement instanceof Consent
            ? "deliveries"
            : statement instanceof Report
                ? "derivatives"
                : statement instanceof Decline ? "skips" : "transfers";
    return http.post("/v1/" + path, signed(statement));
  }

  public RecordId fetch(FeedName feed) {
    return send(consentTo(feed)).id();
  }

  public Report newReport(@Nullable RecordId parent, RecordId... used) {
    return new Report(
        address(), new Hash(Nonce.random().bytes()), List.of(used), parent, Nonce.random());
  }

  public RecordId report(@Nullable RecordId parent, RecordId... used) {
    return send(newReport(parent, used)).id();
  }

  public Transfer newTransfer(RecordId derivative, Party to) {
    Hash hash =
        http.get("/v1/records/" + derivative).receipt().entry().body().payload().orElseThrow();
    return new Transfer(
        address(), to.address(), derivative, hash, new Money("100", "USD"), Nonce.random());
  }

  public Reply accept(Transfer transfer) {
    return http.post(
        "/v1/transfers/" + transfer.digest(domain) + "/acceptance",
        signed(transfer).without("statement"));
  }

  public RecordId transfer(RecordId derivative, Party to) {
    Transfer transfer = newTransfer(derivative, to);
    send(transfer).ok();
    return to.accept(transfer).id();
  }
}
