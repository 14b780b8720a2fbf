package org.attestream.fingerprint;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import javax.crypto.Cipher;
import javax.crypto.ShortBufferException;
import javax.crypto.spec.SecretKeySpec;

/**
 * A keyed standard normal value for every 64-bit site. Without the key, the values at different
 * sites cannot be told from independent ones. The same on every platform. Not thread-safe.
 */
public final class GaussianPattern {
  // Wichura's algorithm AS 241 (1988), highest power first. Accurate to about 1 part in 10^16.
  private static final double[] CENTRE_TOP = {
    2509.0809287301227,
    33430.57558358813,
    67265.7709270087,
    45921.95393154987,
    13731.69376550946,
    1971.5909503065513,
    133.14166789178438,
    3.3871328727963665
  };
  private static final double[] CENTRE_BOTTOM = {
    5226.495278852854,
    28729.085735721943,
    39307.89580009271,
    21213.794301586597,
    5394.196021424751,
    687.1870074920579,
    42.31333070160091,
    1.0
  };
  private static final double[] NEAR_TOP = {
    0.0007745450142783414,
    0.022723844989269184,
    0.2417807251774506,
    1.2704582524523684,
    3.6478483247632045,
    5.769497221460691,
    4.630337846156546,
    1.4234371107496835
  };
  private static final double[] NEAR_BOTTOM = {
    1.0507500716444169e-09,
    0.0005475938084995345,
    0.015198666563616457,
    0.14810397642748008,
    0.6897673349851,
    1.6763848301838038,
    2.053191626637759,
    1.0
  };
  private static final double[] FAR_TOP = {
    2.0103343992922881e-07,
    2.7115555687434876e-05,
    0.0012426609473880784,
    0.026532189526576124,
    0.29656057182850487,
    1.7848265399172913,
    5.463784911164114,
    6.657904643501103
  };
  private static final double[] FAR_BOTTOM = {
    2.0442631033899397e-15,
    1.421511758316446e-07,
    1.8463183175100548e-05,
    0.0007868691311456133,
    0.014875361290850615,
    0.1369298809227358,
    0.599832206555888,
    1.0
  };

  private final Cipher aes;
  private final ByteBuffer in = ByteBuffer.allocate(16);
  private final ByteBuffer out = ByteBuffer.allocate(16);

  /** Patterns for different purposes are independent. */
  @SuppressWarnings("InsecureCryptoUsage") // One block of AES is a keyed function, not a cipher.
  public GaussianPattern(MarkKey key, String purpose) {
    try {
      aes = Cipher.getInstance("AES/ECB/NoPadding");
      aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key.subkey(purpose), "AES"));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java runtime has AES", e);
    }
  }

  /** The value at a site; its size is below 8.3. */
  @SuppressWarnings("ByteBufferBackingArray") // Both buffers are allocated above.
  public double at(long site) {
    in.putLong(0, site);
    try {
      aes.update(in.array(), 0, 16, out.array(), 0);
    } catch (ShortBufferException e) {
      throw new IllegalStateException("a block is 16 bytes", e);
    }
    return quantile(((out.getLong(0) >>> 12) + 0.5) * 0x1p-52);
  }

  /** The inverse of the standard normal distribution function. */
  static double quantile(double p) {
    double q = p - 0.5;
    if (Math.abs(q) <= 0.425) {
      return q * ratio(CENTRE_TOP, CENTRE_BOTTOM, 0.180625 - q * q);
    }
    double r = Math.sqrt(-StrictMath.log(q < 0 ? p : 1 - p));
    double x = r <= 5 ? ratio(NEAR_TOP, NEAR_BOTTOM, r - 1.6) : ratio(FAR_TOP, FAR_BOTTOM, r - 5);
    return Math.copySign(x, q);
  }

  private static double ratio(double[] top, double[] bottom, double x) {
    double above = 0;
    double below = 0;
    for (int i = 0; i < top.length; i++) {
      above = above * x + top[i];
      below = below * x + bottom[i];
    }
    return above / below;
  }
}
