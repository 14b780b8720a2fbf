package org.attestream.record;

import java.math.BigInteger;
import java.util.Arrays;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.math.ec.ECAlgorithms;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;
import org.bouncycastle.util.BigIntegers;
import org.jspecify.annotations.Nullable;

/** secp256k1 through Bouncy Castle, for platforms without the native library. */
final class JavaCurve implements Curve {
  private final X9ECParameters curve = CustomNamedCurves.getByName("secp256k1");

  @Override
  public byte[] publicKey(byte[] privateKey) {
    return new FixedPointCombMultiplier()
        .multiply(curve.getG(), new BigInteger(1, privateKey))
        .getEncoded(false);
  }

  @Override
  public byte[] sign(byte[] digest, byte[] privateKey) {
    ECDSASigner signer = new ECDSASigner(new HMacDSAKCalculator(new SHA256Digest()));
    signer.init(
        true,
        new ECPrivateKeyParameters(new BigInteger(1, privateKey), new ECDomainParameters(curve)));
    BigInteger[] values = signer.generateSignature(digest);
    byte[] signature = new byte[65];
    BigIntegers.asUnsignedByteArray(values[0], signature, 0, 32);
    BigIntegers.asUnsignedByteArray(values[1].min(ORDER.subtract(values[1])), signature, 32, 32);
    byte[] first = recover(digest, Arrays.copyOf(signature, 64), 0);
    signature[64] = (byte) (Arrays.equals(first, publicKey(privateKey)) ? 0 : 1);
    return signature;
  }

  /** SEC 1, section 4.1.6: the key is (sR - eG) / r. */
  @Override
  public byte @Nullable [] recover(byte[] digest, byte[] rs, int recoveryId) {
    BigInteger r = new BigInteger(1, rs, 0, 32);
    BigInteger s = new BigInteger(1, rs, 32, 32);
    if (r.signum() == 0 || s.signum() == 0 || r.compareTo(ORDER) >= 0 || s.compareTo(ORDER) >= 0) {
      return null;
    }
    byte[] compressed = new byte[33];
    compressed[0] = (byte) (2 + recoveryId);
    System.arraycopy(rs, 0, compressed, 1, 32);
    ECPoint point;
    try {
      point = curve.getCurve().decodePoint(compressed);
    } catch (IllegalArgumentException notOnCurve) {
      return null;
    }
    BigInteger inverse = r.modInverse(ORDER);
    BigInteger minusE = new BigInteger(1, digest).negate();
    ECPoint key =
        ECAlgorithms.sumOfTwoMultiplies(
            curve.getG(),
            minusE.multiply(inverse).mod(ORDER),
            point,
            s.multiply(inverse).mod(ORDER));
    return key.isInfinity() ? null : key.getEncoded(false);
  }
}
