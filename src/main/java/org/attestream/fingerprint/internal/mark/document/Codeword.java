package org.attestream.fingerprint.internal.mark.document;

import org.attestream.fingerprint.GaussianPattern;
import org.attestream.fingerprint.MarkKey;

/** One consumer's fair, independent bit for every site. Not thread-safe. */
final class Codeword {
  private final GaussianPattern pattern;

  Codeword(MarkKey key) {
    pattern = new GaussianPattern(key, "document/v1");
  }

  boolean edits(long site) {
    return pattern.at(site) > 0;
  }

  /** The log of the chance that a random codeword agrees at so many of the sites, or more. */
  static double logChance(int agreeing, int sites) {
    double term = -sites * StrictMath.log(2);
    double sum = term;
    for (int k = sites; k > agreeing; k--) {
      term += StrictMath.log(k / (sites - k + 1.0));
      sum = Math.max(sum, term) + StrictMath.log1p(StrictMath.exp(-Math.abs(sum - term)));
    }
    return Math.min(0, sum);
  }
}
