package org.attestream.fingerprint;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.attestream.record.Malformed;

/**
 * What a leak shows. Every number is finite.
 *
 * @param ranking the candidates that received a matching master, best first; a rank accuses nobody
 * @param accused the ids of those whose score reaches the threshold, best first; often empty
 * @param threshold the lowest score that accuses; 0 if nobody could be scored
 * @param bound the chance of accusing anyone innocent is at most this
 * @param notes sentences for the provider
 */
public record Trace(
    List<Ranked> ranking,
    List<String> accused,
    double threshold,
    double bound,
    Matched matched,
    List<String> notes) {
  public Trace {
    ranking = List.copyOf(ranking);
    accused = List.copyOf(accused);
    notes = List.copyOf(notes);
  }

  /**
   * One candidate's result.
   *
   * @param score in standard deviations of an innocent candidate's score
   * @param log10Chance bounds the chance that any innocent candidate scores as high in this trace
   * @param masters the ids of the masters that the leak matched and this candidate received
   */
  public record Ranked(String candidate, double score, double log10Chance, List<Long> masters) {
    public Ranked {
      masters = List.copyOf(masters);
    }
  }

  /**
   * How much of the leak was found in the masters.
   *
   * @param unit what is counted, in the plural, such as "rows"
   * @param masters the ids of the masters it was found in
   */
  public record Matched(String unit, long found, long total, List<Long> masters) {
    public Matched {
      masters = List.copyOf(masters);
    }
  }

  /** The finding in a sentence or two, with each accused called by the given name. */
  public String verdict(UnaryOperator<String> name) {
    if (!accused.isEmpty()) {
      return "The leak comes from the copy of "
          + accused.stream().map(name).collect(Collectors.joining(" and of "))
          + ". The chance that this names anyone innocent is at most "
          + BigDecimal.valueOf(bound).stripTrailingZeros().toPlainString()
          + ".";
    }
    if (matched.found == 0) {
      return "Nobody is accused: the leak matches no dataset.";
    }
    return ranking.isEmpty()
        ? "Nobody is accused: the leak matches a dataset, but nobody received a marked copy of it."
        : "Nobody is accused: the leak matches a dataset, but shows no consumer's mark clearly"
            + " enough. A rank alone is not evidence.";
  }

  /** A trace in which nobody could be scored. */
  public static Trace ofNobody(double bound, Matched matched, List<String> notes) {
    return new Trace(List.of(), List.of(), 0, bound, matched, notes);
  }

  /** Returns the bound if it is a chance above 0 and below 1. */
  public static double checkBound(double bound) {
    if (!(bound > 0 && bound < 1)) {
      throw new Malformed(
          "the false-accusation bound must be above 0 and below 1, such as 1e-6, not " + bound);
    }
    return bound;
  }
}
