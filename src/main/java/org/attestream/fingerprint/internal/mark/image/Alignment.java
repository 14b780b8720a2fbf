package org.attestream.fingerprint.internal.mark.image;

/**
 * Where a master lies in a leak.
 *
 * @param correlation of the two pictures' fine detail where they overlap
 * @param pixels of the master's grid in the overlap
 */
record Alignment(Warp warp, double correlation, double pixels) {
  static final Alignment NONE = new Alignment(Warp.IDENTITY, 0, 0);

  /** About how many pixels of detail vary as one. */
  private static final int PIXELS_A_FEATURE = 40;

  /** Roughly in standard deviations of what unrelated pictures reach. */
  double significance() {
    double capped = Math.min(correlation, 0.999);
    return Math.log((1 + capped) / (1 - capped)) / 2 * Math.sqrt(pixels / PIXELS_A_FEATURE);
  }

  boolean isMatch() {
    return correlation >= 0.4 && significance() >= 9;
  }

  /** Whether other guesses need not be tried. */
  boolean isSure() {
    return correlation >= 0.7 && significance() >= 12;
  }

  Alignment orBetter(Alignment other) {
    return other.isMatch() && (!isMatch() || other.correlation > correlation) ? other : this;
  }
}
