package org.attestream.api;

import java.net.URI;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.attestream.record.Address;
import org.attestream.record.Malformed;

/**
 * The EIP-4361 message that a party signs to get a session. It names the log, so that a signature
 * given to one provider opens no other.
 *
 * @param server the scheme and authority by which the party reaches the server
 */
public record SignInMessage(
    URI server, Address address, String origin, String nonce, Instant issued, Instant expires) {
  private static final Pattern FORM =
      Pattern.compile(
          """
          \\S+ wants you to sign in with your Ethereum account:
          (\\S+)

          Sign in to the Attestream log (\\S+)

          URI: (\\S+)
          Version: 1
          Chain ID: 1
          Nonce: ([A-Za-z0-9]{8,128})
          Issued At: (\\S+)
          Expiration Time: (\\S+)\
          """);

  public static SignInMessage parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw notOurs();
    }
    SignInMessage message;
    try {
      message =
          new SignInMessage(
              URI.create(parts.group(3)),
              Address.parse(parts.group(1)),
              parts.group(2),
              parts.group(4),
              Instant.parse(parts.group(5)),
              Instant.parse(parts.group(6)));
    } catch (IllegalArgumentException | DateTimeParseException e) {
      throw notOurs();
    }
    if (!message.toString().equals(text)) {
      throw notOurs();
    }
    return message;
  }

  private static Malformed notOurs() {
    return new Malformed(
        "not an Attestream sign-in message; sign the challenge's message unchanged");
  }

  /** The text to sign. EIP-4361 demands a chain id, though no chain takes part. */
  @Override
  public String toString() {
    return """
    %s wants you to sign in with your Ethereum account:
    %s

    Sign in to the Attestream log %s

    URI: %s
    Version: 1
    Chain ID: 1
    Nonce: %s
    Issued At: %s
    Expiration Time: %s\
    """
        .formatted(
            server.getRawAuthority(),
            address.checksummed(),
            origin,
            server,
            nonce,
            issued,
            expires);
  }
}
