package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Pattern;
import org.attestream.merkle.Merkle;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.jspecify.annotations.Nullable;

/** The Ed25519 key that checks a log's checkpoints, written as a signed-note verifier key. */
public final class LogKey {
  private static final Pattern ORIGIN = Pattern.compile("[!-*,-~]{1,200}");
  private static final byte ED25519 = 1;

  private final String origin;
  private final byte[] publicKey;
  private final byte[] id;
  private final String text;

  LogKey(String origin, byte[] publicKey) {
    if (!ORIGIN.matcher(origin).matches()) {
      throw new Malformed(
          Malformed.quote(origin)
              + " is not an origin: use up to 200 ASCII characters without spaces or plus signs,"
              + " such as data.example.com/log");
    }
    byte[] typed = ByteBuffer.allocate(1 + publicKey.length).put(ED25519).put(publicKey).array();
    MessageDigest digest = Merkle.sha256();
    digest.update((origin + "\n").getBytes(UTF_8));
    this.origin = origin;
    this.publicKey = publicKey.clone();
    this.id = Arrays.copyOf(digest.digest(typed), 4);
    this.text = origin + "+" + HexFormat.of().formatHex(id) + "+" + Base64Text.format(typed);
  }

  public static LogKey parse(String text) {
    String[] parts = text.split("\\+", 3);
    byte[] typed = parts.length == 3 ? Base64Text.parse(parts[2], "the log key") : new byte[0];
    if (typed.length != 1 + Ed25519.PUBLIC_KEY_SIZE || typed[0] != ED25519) {
      throw new Malformed(Malformed.quote(text) + " is not an Ed25519 signed-note verifier key");
    }
    LogKey key = new LogKey(parts[0], Arrays.copyOfRange(typed, 1, typed.length));
    if (!key.text.equals(text)) {
      throw new Malformed("the log key's id does not match its name and key");
    }
    return key;
  }

  /** The log's name, which is also the key's. */
  public String origin() {
    return origin;
  }

  byte[] id() {
    return id.clone();
  }

  boolean verifies(byte[] message, byte[] signature) {
    return signature.length == Ed25519.SIGNATURE_SIZE
        && Ed25519.verify(signature, 0, publicKey, 0, message, 0, message.length);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LogKey key && text.equals(key.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
