package org.attestream.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.attestream.api.Session;
import org.attestream.api.SignInMessage;
import org.attestream.record.Address;
import org.attestream.record.Endorsement;
import org.attestream.record.Nonce;
import org.attestream.record.Signature;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/**
 * Sign-in with a wallet (EIP-4361). A challenge's nonce carries a MAC of the message, so nothing is
 * stored until one is answered, and any server with the same secret can take the answer.
 * Thread-safe.
 */
public final class SignIn {
  private static final Duration CHALLENGE_LIFETIME = Duration.ofMinutes(5);

  private static final int HALF_NONCE = 32;

  private final Sessions sessions;
  private final String origin;
  private final SecretKeySpec secret;
  private final Clock clock;

  public SignIn(Sessions sessions, String origin, byte[] secret, Clock clock) {
    this.sessions = sessions;
    this.origin = origin;
    this.secret = new SecretKeySpec(secret, "HmacSHA256");
    this.clock = clock;
  }

  public SignInMessage challenge(URI server, Address address) {
    return message(
        server,
        address,
        HexFormat.of().formatHex(Nonce.random().bytes(), 0, HALF_NONCE / 2),
        clock.instant().truncatedTo(ChronoUnit.SECONDS));
  }

  private SignInMessage message(URI server, Address address, String random, Instant issued) {
    Instant expires = issued.plus(CHALLENGE_LIFETIME);
    String tag =
        mac(new SignInMessage(server, address, origin, random, issued, expires).toString());
    return new SignInMessage(server, address, origin, random + tag, issued, expires);
  }

  private String mac(String text) {
    try {
      Mac mac = Mac.getInstance(secret.getAlgorithm());
      mac.init(secret);
      return HexFormat.of().formatHex(mac.doFinal(text.getBytes(UTF_8)), 0, HALF_NONCE / 2);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has HMAC-SHA256", e);
    }
  }

  public Session answer(String text, Signature signature) {
    SignInMessage message = SignInMessage.parse(text);
    if (message.nonce().length() != 2 * HALF_NONCE
        || !message.issued().isBefore(message.expires())
        || Duration.between(message.issued(), message.expires()).compareTo(CHALLENGE_LIFETIME) != 0
        || !MessageDigest.isEqual(
            text.getBytes(UTF_8),
            message(
                    message.server(),
                    message.address(),
                    message.nonce().substring(0, HALF_NONCE),
                    message.issued())
                .toString()
                .getBytes(UTF_8))) {
      throw refused("this server did not issue that message");
    }
    if (clock.instant().isAfter(message.expires())) {
      throw refused("the challenge expired at " + message.expires());
    }
    Optional<String> problem =
        new Endorsement("party", message.address(), signature, Signature.messageDigest(text))
            .problem();
    if (problem.isPresent()) {
      throw refused(problem.get());
    }
    return sessions
        .start(message.address(), message.nonce())
        .orElseThrow(() -> refused("the challenge was used already"));
  }

  private static Refusal refused(String cause) {
    return new Refusal(
        Code.UNAUTHENTICATED, cause + "; ask for a new challenge and sign its message unchanged");
  }
}
