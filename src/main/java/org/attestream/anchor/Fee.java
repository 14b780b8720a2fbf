package org.attestream.anchor;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** The price of a unit of gas, in wei. With no tip, it is a legacy gas price. */
record Fee(BigInteger max, @Nullable BigInteger tip) {
  /** Nodes take a replacement only if both figures rise by a tenth or more. */
  Fee raised() {
    return new Fee(raise(max), tip == null ? null : raise(tip));
  }

  private static BigInteger raise(BigInteger value) {
    return value.add(value.shiftRight(3)).add(BigInteger.ONE);
  }

  Fee atLeast(Fee other) {
    BigInteger higherTip = tip == null || other.tip == null ? tip : tip.max(other.tip);
    return new Fee(max.max(other.max), higherTip);
  }
}
