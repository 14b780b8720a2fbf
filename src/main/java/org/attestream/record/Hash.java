package org.attestream.record;

import com.fasterxml.jackson.annotation.JsonCreator;
import java.io.IOException;
import java.io.InputStream;
import java.security.MessageDigest;
import org.attestream.merkle.Merkle;
import org.bouncycastle.crypto.digests.KeccakDigest;

/** A 32-byte digest. */
public final class Hash extends FixedBytes {
  public static final int LENGTH = 32;
  public static final Hash ZERO = new Hash(new byte[LENGTH]);
  public static final Hash OF_EMPTY_FILE = sha256(new byte[0]);

  public Hash(byte[] bytes) {
    super(bytes, LENGTH);
  }

  @JsonCreator
  public static Hash parse(String text) {
    return new Hash(Hex.parse(text, LENGTH, "a hash"));
  }

  public static Hash sha256(byte[] data) {
    return new Hash(Merkle.sha256().digest(data));
  }

  /** Hashes the rest of the stream, which the caller closes. */
  public static Hash sha256(InputStream in) throws IOException {
    MessageDigest digest = Merkle.sha256();
    byte[] buffer = new byte[1 << 16];
    for (int n = in.read(buffer); n >= 0; n = in.read(buffer)) {
      digest.update(buffer, 0, n);
    }
    return new Hash(digest.digest());
  }

  /** Ethereum's Keccak-256, which is not SHA3-256. */
  public static Hash keccak(byte[] data) {
    KeccakDigest digest = new KeccakDigest(256);
    digest.update(data, 0, data.length);
    byte[] result = new byte[LENGTH];
    digest.doFinal(result, 0);
    return new Hash(result);
  }
}
