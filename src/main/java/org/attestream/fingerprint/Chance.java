package org.attestream.fingerprint;

/** Tails of the laws that an innocent candidate's statistics follow, as natural logarithms. */
public final class Chance {
  private static final double LOG_HALF = StrictMath.log(0.5);
  private static final double LOG_ROOT_TWO_PI = StrictMath.log(2 * Math.PI) / 2;

  /** A closer fit than this is within the rounding of the sums, so it earns nothing more. */
  private static final double LEAST_SINE_SQUARED = 1e-10;

  private Chance() {}

  /**
   * The chance that a Gaussian pattern has at least this cosine with a vector chosen without sight
   * of it. The pattern's direction is uniform, so the squared sine is Beta((dimensions-1)/2, 1/2).
   */
  public static double logOfCosine(double cosine, long dimensions) {
    if (dimensions < 2 || cosine == 0 || Double.isNaN(cosine)) {
      return LOG_HALF;
    }
    double sineSquared = Math.max(LEAST_SINE_SQUARED, 1 - cosine * cosine);
    double tail = LOG_HALF + logBeta(sineSquared, (dimensions - 1) / 2.0, 0.5);
    return cosine > 0 ? tail : StrictMath.log1p(-StrictMath.exp(tail));
  }

  /** The z that a standard normal value exceeds with this chance. */
  static double score(double logChance) {
    if (logChance > -30) {
      double chance = Math.min(StrictMath.exp(logChance), Math.nextDown(1.0));
      return 0.0 - GaussianPattern.quantile(chance);
    }
    // The tail is the density over Laplace's continued fraction; the iteration contracts fast.
    double z = Math.sqrt(-2 * logChance);
    for (int round = 0; round < 12; round++) {
      double fraction = z;
      for (int k = 20; k > 0; k--) {
        fraction = z + k / fraction;
      }
      z = Math.sqrt(-2 * (logChance + LOG_ROOT_TWO_PI + StrictMath.log(fraction)));
    }
    return z;
  }

  /** The regularised incomplete beta function, by the continued fraction in DLMF 8.17.22. */
  private static double logBeta(double x, double a, double b) {
    if (x > (a + 1) / (a + b + 2)) {
      return StrictMath.log1p(-StrictMath.exp(logBetaFraction(1 - x, b, a)));
    }
    return logBetaFraction(x, a, b);
  }

  private static double logBetaFraction(double x, double a, double b) {
    double fraction = 1;
    for (int m = 100 + (int) Math.sqrt(a + b); m >= 0; m--) {
      double even = (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2));
      double odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1));
      fraction = 1 + odd / (1 + even / fraction);
    }
    return a * StrictMath.log(x)
        + b * StrictMath.log1p(-x)
        + logGamma(a + b)
        - logGamma(a)
        - logGamma(b)
        - StrictMath.log(a * fraction);
  }

  /** Stirling's series, after moving x to where it is accurate. */
  private static double logGamma(double x) {
    double product = 1;
    for (; x < 30; x++) {
      product *= x;
    }
    double series = (1 / 12.0 - (1 / 360.0 - 1 / (1260 * x * x)) / (x * x)) / x;
    return (x - 0.5) * StrictMath.log(x) - x + LOG_ROOT_TWO_PI + series - StrictMath.log(product);
  }
}
