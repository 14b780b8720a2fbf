package org.attestream.fingerprint.internal.mark.table.trace;

import java.util.Arrays;

/**
 * The median and the median absolute deviation of some residuals, in sigmas.
 *
 * @param scatter the standard deviation that their median distance from the centre implies
 */
record RobustSpread(double centre, double scatter, int count) {
  /** Residuals that scatter more widely than this come from unrelated rows. */
  static final double MAX_SCATTER = 20;

  /** Fewer rows than this may agree by chance. */
  static final int MIN_ROWS = 5;

  private static final double MEDIAN_TO_DEVIATION = 1.4826;

  static RobustSpread of(double[] residuals) {
    return around(median(residuals), residuals);
  }

  static RobustSpread around(double centre, double[] residuals) {
    double[] distances = Arrays.stream(residuals).map(value -> Math.abs(value - centre)).toArray();
    return new RobustSpread(centre, MEDIAN_TO_DEVIATION * median(distances), residuals.length);
  }

  /** Whether the residuals are of one column with itself, give or take a constant. */
  boolean isTight() {
    return count >= MIN_ROWS && scatter <= MAX_SCATTER;
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().skip(values.length / 2).findFirst().orElse(0);
  }
}
