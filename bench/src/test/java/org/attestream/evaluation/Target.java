package org.attestream.evaluation;

import java.util.Locale;

/**
 * What an experiment must show, as shares of its trials.
 *
 * @param leastFirst with a leaker ranked first
 * @param leastAccused with a leaker accused
 * @param mostInnocents with anybody else accused
 */
record Target(String text, double leastFirst, double leastAccused, double mostInnocents) {
  /** Also the target of an experiment whose other figures are only reported. */
  static final Target NO_INNOCENT = new Target("no innocent accused", 0, 0, 0);

  private static final int PAPER_TRIALS = 200;

  static Target accused(int percent) {
    return new Target("accused >= " + percent + "%", 0, percent / 100.0, 0);
  }

  static Target innocentsWithin(int percent) {
    return new Target("innocents <= " + percent + "%", 0, 0, percent / 100.0);
  }

  /** The paper's rate, less two standard errors of the difference between its sample and ours. */
  static Target firstAsInPaper(int percent, int trials) {
    // A sample without a miss still has an error: take that of a sample with one.
    double rate = Math.min(percent / 100.0, 1 - 1.0 / PAPER_TRIALS);
    double error = Math.sqrt(rate * (1 - rate) * (1.0 / PAPER_TRIALS + 1.0 / trials));
    double least = percent / 100.0 - 2 * error;
    String text = String.format(Locale.ROOT, "first >= %.1f%% (paper %d%%)", 100 * least, percent);
    return new Target(text, least, 0, 0);
  }

  boolean isMet(double trials, int first, int accused, int innocents) {
    return first / trials >= leastFirst
        && accused / trials >= leastAccused
        && innocents / trials <= mostInnocents;
  }
}
