package org.attestream.record;

import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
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
