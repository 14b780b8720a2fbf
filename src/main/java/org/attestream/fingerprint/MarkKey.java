package org.attestream.fingerprint;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.attestream.record.Hex;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/** The secret behind one consumer's mark. It reveals nothing of any other key. */
public final class MarkKey {
  private static final int LENGTH = 32;
  private static final String HMAC = "HmacSHA256";

  private final byte[] bytes;

  private MarkKey(byte[] bytes) {
    this.bytes = bytes;
  }

  /** The key that the provider's secret gives to a label, such as a feed and a consumer. */
  public static MarkKey derive(byte[] secret, String label) {
    if (secret.length == 0) {
      throw new Malformed("the fingerprint secret is empty; give 32 random bytes");
    }
    return new MarkKey(hmac(secret, "attestream/mark-key/v1\n" + label));
  }

  public static MarkKey parse(String hex) {
    return new MarkKey(Hex.parse(hex, LENGTH, "a mark key"));
  }

  /** Reveals the key, as evidence must. */
  public String toHex() {
    return "0x" + HexFormat.of().formatHex(bytes);
  }

  /** 32 bytes for one scheme's use, independent of those for any other purpose. */
  public byte[] subkey(String purpose) {
    return hmac(bytes, purpose);
  }

  private static byte[] hmac(byte[] key, String message) {
    try {
      Mac mac = Mac.getInstance(HMAC);
      mac.init(new SecretKeySpec(key, HMAC));
      return mac.doFinal(message.getBytes(UTF_8));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has " + HMAC, e);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MarkKey key && MessageDigest.isEqual(bytes, key.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return "MarkKey[secret]";
  }
}
