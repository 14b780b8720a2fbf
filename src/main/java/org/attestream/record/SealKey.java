package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** The AES-256-CTR key of one sealed file. */
public final class SealKey extends FixedBytes {
  private static final int LENGTH = 32;

  public SealKey(byte[] bytes) {
    super(bytes, LENGTH);
  }

  public static SealKey parse(String text) {
    return new SealKey(Hex.parse(text, LENGTH, "a key"));
  }

  public static SealKey random() {
    return new SealKey(Nonce.random().bytes());
  }

  /**
   * The key of one file of a folder's delivery.
   *
   * @param path as in the folder's manifest, such as {@code ./train/0001.csv}
   */
  public SealKey forFile(String path) {
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(bytes(), "HmacSHA256"));
      return new SealKey(mac.doFinal(("attestream-file-key-v2\n" + path).getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime has no HMAC-SHA-256", e);
    }
  }

  /** Seals and opens alike. The counter starts at zero, which is safe as a key seals one file. */
  public Cipher cipher() {
    try {
      Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
      cipher.init(
          Cipher.ENCRYPT_MODE,
          new SecretKeySpec(bytes(), "AES"),
          new IvParameterSpec(new byte[16]));
      return cipher;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java runtime has no AES-256-CTR", e);
    }
  }
}
