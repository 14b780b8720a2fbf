package org.attestream.client;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.attestream.api.Session;
import org.attestream.api.SignInMessage;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.Signature;
import org.attestream.record.SigningKey;
import org.attestream.rules.Code;
import org.jspecify.annotations.Nullable;

/** Signs a party in when a token is first needed, and again when it has run out. */
final class WalletSession implements Credentials {
  private final AttestreamClient client;
  private final SigningKey key;
  private @Nullable String token;

  WalletSession(AttestreamClient client, SigningKey key) {
    this.client = client;
    this.key = key;
  }

  @Override
  public synchronized String token() {
    if (token == null) {
      try {
        token = signIn();
      } catch (Refused e) {
        if (!e.is(Code.UNAUTHENTICATED)) {
          throw e;
        }
        // A challenge works once, so the retry of a sign-in whose answer was lost is refused.
        token = signIn();
      }
    }
    return token;
  }

  @Override
  public synchronized boolean renew(String refused) {
    if (refused.equals(token)) {
      token = null;
    }
    return true;
  }

  private String signIn() {
    Transport transport = client.transport();
    ObjectNode request = Json.object().put("address", key.address().toString());
    SignInMessage message =
        transport
            .send(Call.json("POST", "/v1/sign-in/challenge", request))
            .parse(body -> SignInMessage.parse(Json.parse(body).path("message").asText()));
    Untrustworthy.unless(
        namesThisServer(message),
        "the sign-in message is for %s, not for %s; nothing was signed"
            .formatted(message.server(), client.server()));
    Untrustworthy.unlessEqual("the sign-in message's address", key.address(), message.address());
    Untrustworthy.unlessEqual(
        "the sign-in message's log", client.trust().origin(), message.origin());

    String text = message.toString();
    ObjectNode signed =
        Json.object()
            .put("message", text)
            .put("signature", key.sign(Signature.messageDigest(text)).toString());
    String issued =
        transport.send(Call.json("POST", "/v1/sign-in", signed)).as(Session.class).token();
    Untrustworthy.unless(Credentials.isToken(issued), "the server's session token is malformed");
    return issued;
  }

  private boolean namesThisServer(SignInMessage message) {
    try {
      return message.server().getRawUserInfo() == null
          && Transport.normal(message.server()).resolve("/").equals(client.server().resolve("/"));
    } catch (Malformed e) {
      return false;
    }
  }
}
