package org.attestream.fingerprint.internal.mark.image;

/** A weighted linear fit, by the normal equations. Terms that repeat others do no harm. */
final class LeastSquares {
  private static final double RIDGE = 1e-7;

  private final int terms;

  /** The upper triangle, with the right-hand side as a last column. */
  private final double[][] sums;

  LeastSquares(int terms) {
    this.terms = terms;
    sums = new double[terms][terms + 1];
  }

  /** Takes the terms' values followed by the value to explain. */
  void add(double[] row, double weight) {
    for (int i = 0; i < terms; i++) {
      double factor = weight * row[i];
      double[] sum = sums[i];
      for (int j = i; j <= terms; j++) {
        sum[j] += factor * row[j];
      }
    }
  }

  /** Destructive: call it once. */
  double[] solve() {
    for (int i = 0; i < terms; i++) {
      sums[i][i] += RIDGE * sums[i][i] + 1e-6;
    }
    for (int i = 0; i < terms; i++) {
      for (int k = i + 1; k < terms; k++) {
        double factor = sums[i][k] / sums[i][i];
        for (int j = k; j <= terms; j++) {
          sums[k][j] -= factor * sums[i][j];
        }
      }
    }
    double[] solution = new double[terms];
    for (int i = terms - 1; i >= 0; i--) {
      double rest = sums[i][terms];
      for (int j = i + 1; j < terms; j++) {
        rest -= sums[i][j] * solution[j];
      }
      solution[i] = rest / sums[i][i];
    }
    return solution;
  }
}
