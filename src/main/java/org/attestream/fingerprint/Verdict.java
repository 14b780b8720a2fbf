package org.attestream.fingerprint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Turns candidates' chances into accusations. The one place where the bound is applied. */
public final class Verdict {
  private record Scored(String candidate, double logChance, List<Long> masters) {}

  private final double bound;
  private final List<Scored> scored = new ArrayList<>();
  private long tests;

  public Verdict(double bound) {
    this.bound = Trace.checkBound(bound);
  }

  /**
   * Adds a candidate with the outcome of every test made of its key, lucky or not: the bound is a
   * union over all of them.
   *
   * @param logChances for each test, the log of the chance that a random key does as well
   */
  public void add(String candidate, List<Long> masters, double... logChances) {
    scored.add(new Scored(candidate, Arrays.stream(logChances).min().orElseThrow(), masters));
    tests += logChances.length;
  }

  /** The result, whose notes are the finding and then {@code notes}. */
  public Trace toTrace(Trace.Matched matched, List<String> notes) {
    List<String> told = new ArrayList<>(notes);
    if (scored.isEmpty()) {
      told.add(0, "Nobody is accused: no candidate received data that matches the leak.");
      return Trace.ofNobody(bound, matched, told);
    }
    double logTests = StrictMath.log((double) tests);
    double limit = StrictMath.log(bound) - logTests;
    scored.sort(Comparator.comparingDouble(Scored::logChance));
    List<Trace.Ranked> ranking = new ArrayList<>();
    List<String> accused = new ArrayList<>();
    for (Scored one : scored) {
      double log10 = Math.min(0, one.logChance + logTests) / StrictMath.log(10);
      ranking.add(new Trace.Ranked(one.candidate, Chance.score(one.logChance), log10, one.masters));
      if (one.logChance <= limit) {
        accused.add(one.candidate);
      }
    }
    told.add(0, finding(accused.size()));
    return new Trace(ranking, accused, Chance.score(limit), bound, matched, told);
  }

  private String finding(int accused) {
    if (accused == 0) {
      return "Nobody is accused: no score reaches the threshold, and a rank alone is not evidence.";
    }
    return String.format(
        Locale.ROOT,
        "The leak carries the mark of %s. The chance that a trace accuses anyone innocent is at"
            + " most 1 in %,.0f.",
        accused == 1 ? "one candidate" : accused + " candidates",
        1 / bound);
  }
}
