package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonCreator;
import java.util.Arrays;
import java.util.Optional;

/** A secp256k1 signature: r, a low s, and v as 27 or 28. */
public final class Signature extends FixedBytes {
  private static final int LENGTH = 65;
  private static final int FIRST_V = 27;
  private static final byte[] HALF_ORDER =
      Hex.parse("0x7fffffffffffffffffffffffffffffff5d576e7357a4501ddfe92f46681b20a0");

  private Signature(byte[] bytes) {
    super(bytes, LENGTH);
  }

  @JsonCreator
  public static Signature parse(String text) {
    return of(Hex.parse(text, LENGTH, "a signature"));
  }

  /** Takes v as 0 or 1 too, which hardware wallets send. Refuses the high-s twin (EIP-2). */
  static Signature of(byte[] bytes) {
    byte[] normal = bytes.clone();
    int v = normal[64] & 0xff;
    if (v <= 1) {
      normal[64] = (byte) (v + FIRST_V);
    } else if (v != FIRST_V && v != FIRST_V + 1) {
      throw new Malformed("the signature's v is " + v + ": expected 27, 28, 0 or 1");
    }
    if (Arrays.compareUnsigned(normal, 32, 64, HALF_ORDER, 0, 32) > 0) {
      throw new Malformed("the signature has a high s: send its low-s form (EIP-2)");
    }
    return new Signature(normal);
  }

  /** The address that made this signature over the digest; empty if none can have. */
  public Optional<Address> signer(Hash digest) {
    byte[] bytes = bytes();
    byte[] key =
        Curve.FASTEST.recover(digest.bytes(), Arrays.copyOf(bytes, 64), bytes[64] - FIRST_V);
    return key == null ? Optional.empty() : Optional.of(Address.ofPublicKey(key));
  }

  /** The digest that a wallet signs for a plain text message (EIP-191, {@code personal_sign}). */
  public static Hash messageDigest(String message) {
    int length = message.getBytes(UTF_8).length;
    return Hash.keccak(("\u0019Ethereum Signed Message:\n" + length + message).getBytes(UTF_8));
  }
}
