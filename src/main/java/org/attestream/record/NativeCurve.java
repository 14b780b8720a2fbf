package org.attestream.record;

import fr.acinq.secp256k1.Secp256k1;
import fr.acinq.secp256k1.Secp256k1Exception;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.util.BigIntegers;
import org.jspecify.annotations.Nullable;

/** secp256k1 through libsecp256k1. */
final class NativeCurve implements Curve {
  private final Secp256k1 library;

  private NativeCurve(Secp256k1 library) {
    this.library = library;
  }

  static Optional<Curve> load() {
    try {
      return Optional.of(new NativeCurve(Secp256k1.get()));
    } catch (LinkageError | RuntimeException unsupportedPlatform) {
      return Optional.empty();
    }
  }

  @Override
  public byte[] publicKey(byte[] privateKey) {
    return library.pubkeyCreate(privateKey);
  }

  /**
   * The binding's own signing drops the recovery id, and finding it again costs more than the
   * signature. So this takes SEC 1's steps one by one, each in a library, and gives the same bytes.
   */
  @Override
  public byte[] sign(byte[] digest, byte[] privateKey) {
    HMacDSAKCalculator nonces = new HMacDSAKCalculator(new SHA256Digest());
    nonces.init(ORDER, new BigInteger(1, privateKey), digest);
    BigInteger k = nonces.nextK();
    byte[] point = library.pubkeyCreate(scalar(k));
    byte[] r = Arrays.copyOfRange(point, 1, 33);
    // s = (z + r d) / k. The library throws if r is not below the order, a chance of 2^-128.
    byte[] sum =
        library.privKeyTweakAdd(
            library.privKeyTweakMul(privateKey.clone(), r.clone()),
            scalar(new BigInteger(1, digest).mod(ORDER)));
    BigInteger s =
        new BigInteger(
            1, library.privKeyTweakMul(sum, scalar(BigIntegers.modOddInverse(ORDER, k))));
    BigInteger low = s.min(ORDER.subtract(s));
    // Negating s stands for negating the point, which flips the parity of its y.
    int recoveryId = (point[64] & 1) ^ (low.equals(s) ? 0 : 1);
    return ByteBuffer.allocate(65).put(r).put(scalar(low)).put((byte) recoveryId).array();
  }

  private static byte[] scalar(BigInteger value) {
    return BigIntegers.asUnsignedByteArray(32, value);
  }

  @Override
  public byte @Nullable [] recover(byte[] digest, byte[] rs, int recoveryId) {
    try {
      return library.ecdsaRecover(rs, digest, recoveryId);
    } catch (Secp256k1Exception noSuchKey) {
      return null;
    }
  }
}
