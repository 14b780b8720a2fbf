package org.attestream.record;

import com.fasterxml.jackson.annotation.JsonCreator;
import java.security.SecureRandom;

/** 32 bytes that a signer picks, and that the log accepts from that signer once. */
public final class Nonce extends FixedBytes {
  private static final int LENGTH = 32;
  private static final SecureRandom RANDOM = new SecureRandom();

  public Nonce(byte[] bytes) {
    super(bytes, LENGTH);
  }

  @JsonCreator
  public static Nonce parse(String text) {
    return new Nonce(Hex.parse(text, LENGTH, "a nonce"));
  }

  public static Nonce random() {
    byte[] bytes = new byte[LENGTH];
    RANDOM.nextBytes(bytes);
    return new Nonce(bytes);
  }
}
