package org.attestream.merkle;

import java.util.Arrays;
import java.util.HexFormat;

/** A Merkle proof that does not show what it should. */
public final class BadProof extends Exception {
  private static final long serialVersionUID = 1L;

  BadProof(String message) {
    super(message);
  }

  static void requireRoot(byte[] expected, byte[] computed) throws BadProof {
    if (!Arrays.equals(expected, computed)) {
      HexFormat hex = HexFormat.of();
      throw new BadProof(
          "expected root 0x" + hex.formatHex(expected) + ", computed 0x" + hex.formatHex(computed));
    }
  }
}
