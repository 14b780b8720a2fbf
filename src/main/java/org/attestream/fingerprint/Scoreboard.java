package org.attestream.fingerprint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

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

  /**
   * Joins traces of one leak, each made at the same bound with candidates of its own, so that the
   * bound is shared among the tests of them all. What matched is counted as in the best trace.
   */
  public static Trace pool(List<Trace> traces, List<String> notes) {
    Trace best =
        Collections.max(
            traces,
            Comparator.comparingDouble(Scoreboard::topScore)
                .thenComparingLong(trace -> trace.matched().found()));
    Trace.Matched matched =
        new Trace.Matched(
            best.matched().unit(),
            best.matched().found(),
            best.matched().total(),
            Stream.concat(Stream.of(best), traces.stream())
                .flatMap(trace -> trace.matched().masters().stream())
                .distinct()
                .toList());
    List<Trace> scored = traces.stream().filter(trace -> !trace.ranking().isEmpty()).toList();
    if (scored.size() < 2) {
      return new Trace(
          best.ranking(), best.accused(), best.threshold(), best.bound(), matched, notes);
    }
    long tests = scored.stream().mapToLong(Scoreboard::tests).sum();
    double threshold = threshold(best.bound(), tests);
    List<Trace.Ranked> ranking = new ArrayList<>();
    for (Trace trace : scored) {
      double more = StrictMath.log10((double) tests / (double) tests(trace));
      for (Trace.Ranked one : trace.ranking()) {
        double log10 = Math.min(0, one.log10Chance() + more);
        ranking.add(new Trace.Ranked(one.candidate(), one.score(), log10, one.masters()));
      }
    }
    ranking.sort(Comparator.comparingDouble(Trace.Ranked::score).reversed());
    List<String> accused =
        ranking.stream()
            .filter(one -> one.score() >= threshold)
            .map(Trace.Ranked::candidate)
            .toList();
    return new Trace(ranking, accused, threshold, best.bound(), matched, notes);
  }

  private static double topScore(Trace trace) {
    return trace.ranking().isEmpty() ? Double.NEGATIVE_INFINITY : trace.ranking().get(0).score();
  }

  private static double threshold(double bound, long tests) {
    return Chance.score(StrictMath.log(bound) - StrictMath.log((double) tests));
  }

  /** How many tests a trace made, by bisection: its threshold rises with their number. */
  private static long tests(Trace trace) {
    long low = trace.ranking().size();
    long high = 1L << 40;
    while (low < high) {
      long middle = (low + high) >>> 1;
      if (threshold(trace.bound(), middle) < trace.threshold()) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
