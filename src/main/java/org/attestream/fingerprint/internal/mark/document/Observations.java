package org.attestream.fingerprint.internal.mark.document;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongPredicate;
import org.attestream.fingerprint.Trace;
import org.jspecify.annotations.Nullable;

/**
 * The sites that a leak shows, gathered a master at a time. Each place in the leak is read against
 * the passage that fits it best, so this grows with the leak and not with the masters.
 */
final class Observations {
  /** Unrelated texts share shorter passages. */
  private static final int MIN_PASSAGE_WORDS = 10;

  /** A list of datasets, shared by all the sites that stand in just those. Compared by identity. */
  static final class Sources {
    private final long dataset;
    private final @Nullable Sources rest;

    private Sources(long dataset, @Nullable Sources rest) {
      this.dataset = dataset;
      this.rest = rest;
    }

    boolean anyIn(LongPredicate received) {
      for (Sources one = this; one != null; one = one.rest) {
        if (received.test(one.dataset)) {
          return true;
        }
      }
      return false;
    }
  }

  /** A site seen in a passage of {@code support} words. */
  record Observation(Site site, boolean edited, int support, Sources sources) {}

  private final NavigableMap<Integer, Observation> byPlace = new TreeMap<>();
  private final int[] longestPassage;
  private final Set<Long> datasets = new TreeSet<>();

  Observations(int leakWords) {
    longestPassage = new int[leakWords];
  }

  void add(long dataset, List<TextAligner.Passage> passages) {
    if (passages.stream().noneMatch(passage -> passage.length() >= MIN_PASSAGE_WORDS)) {
      return;
    }
    datasets.add(dataset);
    Sources alone = new Sources(dataset, null);
    Map<Sources, Sources> extended = new HashMap<>();
    for (TextAligner.Passage passage : passages) {
      for (int word = passage.start(); word < passage.end(); word++) {
        longestPassage[word] = Math.max(longestPassage[word], passage.length());
      }
      for (TextAligner.Reading reading : passage.readings()) {
        Observation old = byPlace.get(reading.place());
        if (old != null && old.site.id() == reading.site().id()) {
          Sources both =
              old.sources.dataset == dataset
                  ? old.sources
                  : extended.computeIfAbsent(old.sources, rest -> new Sources(dataset, rest));
          byPlace.put(
              reading.place(),
              new Observation(old.site, old.edited, Math.max(old.support, passage.length()), both));
        } else if (old == null || old.support < passage.length()) {
          byPlace.put(
              reading.place(),
              new Observation(reading.site(), reading.edited(), passage.length(), alone));
        }
      }
    }
  }

  /** In the leak's order, and each site once, which the binomial law depends on. */
  List<Observation> distinct() {
    Map<Long, Observation> byId = new LinkedHashMap<>();
    byPlace.forEach(
        (place, observation) -> {
          if (2 * observation.support >= longestPassage[place / 2]) {
            byId.merge(
                observation.site.id(),
                observation,
                (one, other) -> other.support > one.support ? other : one);
          }
        });
    return List.copyOf(byId.values());
  }

  Trace.Matched matched() {
    return new Trace.Matched(
        "words",
        Arrays.stream(longestPassage).filter(length -> length > 0).count(),
        longestPassage.length,
        List.copyOf(datasets));
  }
}
