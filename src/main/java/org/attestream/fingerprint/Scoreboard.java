package org.attestream.fingerprint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Turns candidates' chances into accusations. The one place where the bound is applied. */
public final class Scoreboard {
  private record Scored(String candidate, double logChance, List<Long> masters) {}

  private final double bound;
  private final List<Scored> scored = new ArrayList<>();
  private long tests;

  public Scoreboard(double bound) {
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

  public Trace toTrace(Trace.Matched matched, List<String> notes) {
    if (scored.isEmpty()) {
      return Trace.ofNobody(bound, matched, notes);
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

    return new Trace(ranking, accused, Chance.score(limit), bound, matched, notes);
  }
}
