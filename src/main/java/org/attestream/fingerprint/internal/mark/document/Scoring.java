package org.attestream.fingerprint.internal.mark.document;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Scoreboard;
import org.attestream.fingerprint.Trace;

/**
 * Tests each candidate's codeword against the sites seen. Which tests are made depends on no key.
 */
final class Scoring {
  /**
   * From so many sites on, each half is tested too: it could accuse alone if copies were joined.
   */
  private static final int MIN_FOR_HALVES = 64;

  /** So many sites of a style group that all show one form suggest a normalised leak. */
  private static final int MIN_FOR_STYLE_GROUP = 8;

  /** Typography is often normalised, so fewer sites are enough there. */
  private static final int MIN_FOR_RETYPING = 5;

  private Scoring() {}

  static Trace trace(
      Observations observations, List<Candidate> candidates, double bound, List<String> remarks) {
    List<Observations.Observation> seen = observations.distinct();
    Set<String> normalised = normalised(seen);
    List<Observations.Observation> intact =
        seen.stream().filter(one -> !normalised.contains(styleGroup(one.site()))).toList();
    Trace.Matched matched = observations.matched();
    Scoreboard scores = new Scoreboard(bound);
    for (Candidate candidate : candidates) {
      List<Long> received = matched.masters().stream().filter(candidate.received()::test).toList();
      if (!received.isEmpty()) {
        boolean[] agrees = agreement(intact, candidate);
        DoubleStream.Builder chances = DoubleStream.builder().add(chance(agrees, 0, agrees.length));
        if (agrees.length >= MIN_FOR_HALVES) {
          chances
              .add(chance(agrees, 0, agrees.length / 2))
              .add(chance(agrees, agrees.length / 2, agrees.length));
        }
        // In a short leak the sites may lean one way by luck, and be needed.
        if (!normalised.isEmpty() && agrees.length < MIN_FOR_HALVES) {
          boolean[] all = agreement(seen, candidate);
          chances.add(chance(all, 0, all.length));
        }
        scores.add(candidate.id(), received, chances.build().toArray());
      }
    }
    List<String> notes = new ArrayList<>(remarks);
    if (matched.found() > 0) {
      notes.add(
          "Sites seen in the leak: "
              + seen.size()
              + ". An accusation takes at least "
              + needed(candidates.size(), bound)
              + ".");
    }
    if (!normalised.isEmpty()) {
      notes.add(
          "These look made uniform, so the leak was tested without them: "
              + String.join(", ", normalised)
              + ".");
    }
    return scores.toTrace(matched, notes);
  }

  /** The fewest sites that can accuse one of so many candidates. */
  static int needed(int candidates, double bound) {
    return (int) Math.ceil((Math.log(Math.max(1, candidates)) - Math.log(bound)) / Math.log(2));
  }

  private static boolean[] agreement(List<Observations.Observation> seen, Candidate candidate) {
    Codeword codeword = new Codeword(candidate.key());
    Map<Observations.Sources, Boolean> received = new HashMap<>();
    boolean[] agrees = new boolean[seen.size()];
    int count = 0;
    for (Observations.Observation one : seen) {
      if (received.computeIfAbsent(one.sources(), sources -> sources.anyIn(candidate.received()))) {
        agrees[count++] = codeword.edits(one.site().id()) == one.edited();
      }
    }
    return Arrays.copyOf(agrees, count);
  }

  private static double chance(boolean[] agrees, int from, int to) {
    return Codeword.logChance(
        (int) IntStream.range(from, to).filter(i -> agrees[i]).count(), to - from);
  }

  private static Set<String> normalised(List<Observations.Observation> seen) {
    Set<String> groups = new TreeSet<>();
    seen.stream()
        .collect(Collectors.groupingBy(one -> styleGroup(one.site())))
        .forEach(
            (styleGroup, sites) -> {
              int least =
                  sites.get(0).site().kind() == SiteClass.TYPOGRAPHY
                      ? MIN_FOR_RETYPING
                      : MIN_FOR_STYLE_GROUP;
              if (sites.size() >= least
                  && sites.stream().map(Scoring::showsLongerForm).distinct().count() == 1) {
                groups.add(styleGroup);
              }
            });
    return groups;
  }

  /** Sites that one find-and-replace would erase together. */
  private static String styleGroup(Site site) {
    if (site.kind() == SiteClass.TYPOGRAPHY && site.shape() instanceof Site.Gap gap) {
      return gap.kept().contains("-") ? "dashes" : "apostrophes";
    }
    return site.kind().label();
  }

  private static boolean showsLongerForm(Observations.Observation one) {
    Edit edit = one.site().edit();
    return one.edited() == (edit.text().length() > edit.end() - edit.start());
  }
}
