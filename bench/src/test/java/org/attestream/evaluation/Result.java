package org.attestream.evaluation;

import java.util.Locale;

/**
 * The outcome of one experiment. The counts are of trials.
 *
 * @param rankedFirst trials in which a leaker had the best score
 * @param accused trials in which a leaker was accused
 * @param innocentsAccused trials in which anybody else was accused
 * @param traceMillis the mean time of a trace
 */
record Result(
    String name,
    int trials,
    int rankedFirst,
    int accused,
    int innocentsAccused,
    long traceMillis,
    String target,
    boolean met) {
  private static final String LAYOUT = "%-66s %6s %7s %7s %9s %6s  %s";
  static final String HEADING =
      LAYOUT.formatted("leak", "trials", "first", "accused", "innocents", "ms", "target");

  String toLine() {
    return LAYOUT.formatted(
        name,
        trials,
        percent(rankedFirst),
        percent(accused),
        innocentsAccused,
        traceMillis,
        target + (met ? ": met" : ": MISSED"));
  }

  private String percent(int count) {
    return String.format(Locale.ROOT, "%.1f%%", 100.0 * count / trials);
  }
}
