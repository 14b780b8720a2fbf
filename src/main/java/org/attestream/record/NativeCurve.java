package org.attestream.record;

import fr.acinq.secp256k1.Secp256k1;
import fr.acinq.secp256k1.Secp256k1Exception;
import java.util.Arrays;
import java.util.Optional;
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

  @Override
  public byte[] sign(byte[] digest, byte[] privateKey) {
    // The binding does not return the recovery id, so find it by trying.
    byte[] rs = library.sign(digest, privateKey);
    byte[] signature = Arrays.copyOf(rs, 65);
    signature[64] = (byte) (Arrays.equals(recover(digest, rs, 0), publicKey(privateKey)) ? 0 : 1);
    return signature;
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
