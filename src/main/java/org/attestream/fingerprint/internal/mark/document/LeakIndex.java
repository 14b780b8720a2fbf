package org.attestream.fingerprint.internal.mark.document;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Where each short run of words stands in a leak. */
final class LeakIndex {
  static final int SEED = 4;

  /** Bounds the work on repetitive text. */
  private static final int MAX_PLACES = 16;

  private final Words words;
  private final int[] heads;
  private final int[] next;

  LeakIndex(Words words) {
    this.words = words;
    heads = new int[2 * words.count() + 1];
    next = new int[words.count()];
    Arrays.fill(heads, -1);
    for (int at = words.count() - SEED; at >= 0; at--) {
      int bucket = bucket(words.hashes(), at);
      next[at] = heads[bucket];
      heads[bucket] = at;
    }
  }

  Words words() {
    return words;
  }

  /** The first few places in the leak of the seed that starts at {@code at} in {@code other}. */
  List<Integer> places(long[] other, int at) {
    List<Integer> places = new ArrayList<>();
    int place = heads[bucket(other, at)];
    for (int tried = 0; place >= 0 && tried < MAX_PLACES; place = next[place], tried++) {
      if (Arrays.equals(other, at, at + SEED, words.hashes(), place, place + SEED)) {
        places.add(place);
      }
    }
    return places;
  }

  private int bucket(long[] hashes, int at) {
    long hash = 0;
    for (int i = 0; i < SEED; i++) {
      hash = (hash + hashes[at + i]) * 0x9E3779B97F4A7C15L;
    }
    return (int) ((hash >>> 32) % heads.length);
  }
}
