package org.attestream.record;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** The secp256k1 operations that the protocol needs. Thread-safe. */
interface Curve {
  /** libsecp256k1 where it loads, which is many times faster, and plain Java elsewhere. */
  Curve FASTEST = NativeCurve.load().orElseGet(JavaCurve::new);

  /** The order of the group. */
  BigInteger ORDER =
      new BigInteger("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141", 16);

  /** The uncompressed, 65-byte public key. */
  byte[] publicKey(byte[] privateKey);

  /** A deterministic (RFC 6979) signature with a low s: r, s and the recovery id. */
  byte[] sign(byte[] digest, byte[] privateKey);

  /** The public key that made a signature, or null if none can have. */
  byte @Nullable [] recover(byte[] digest, byte[] rs, int recoveryId);
}
