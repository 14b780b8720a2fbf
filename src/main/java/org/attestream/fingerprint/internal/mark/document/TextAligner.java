package org.attestream.fingerprint.internal.mark.document;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a master's passages in a leak, in any order, and reads their sites. It starts from a few
 * shared words outside the sites and walks outwards, taking either form of a site alike. Uses no
 * key.
 */
final class TextAligner {
  private static final int MIN_WORDS = 6;

  /** How far a passage may reach back over the one before it, which may have been a coincidence. */
  private static final int OVERLAP = 20;

  /** The words of the master and of the leak that a small edit may skip. */
  private static final int[][] SKIPS = {
    {1, 1}, {1, 0}, {0, 1}, {2, 1}, {1, 2}, {2, 2}, {2, 0}, {0, 2}
  };

  /** A site as the leak shows it, at a place that counts the leak's gaps and words in turn. */
  record Reading(Site site, boolean edited, int place) {}

  /** The leak's words from {@code start} up to {@code end}, found in the master. */
  record Passage(int start, int end, List<Reading> readings) {
    int length() {
      return end - start;
    }
  }

  private final LeakIndex index;
  private final long[] master;
  private final long[] leak;
  private final @Nullable Site[] rewordings;
  private final @Nullable Site[] gaps;

  TextAligner(Document document, LeakIndex index) {
    this.index = index;
    master = document.words().hashes();
    leak = index.words().hashes();
    rewordings = new Site[master.length];
    gaps = new Site[master.length];
    for (Site site : document.sites()) {
      if (site.shape() instanceof Site.Rewording span) {
        Arrays.fill(rewordings, span.first(), span.end(), site);
      } else if (site.shape() instanceof Site.Gap gap) {
        gaps[gap.word()] = site;
      }
    }
  }

  List<Passage> passages() {
    List<Passage> passages = new ArrayList<>();
    int reached = 0;
    for (int at = 0; at + LeakIndex.SEED <= master.length; at = Math.max(at + 1, reached)) {
      Walk ahead = null;
      Walk back = null;
      for (int place : rewordings[at] == null ? index.places(master, at) : List.<Integer>of()) {
        Walk forwards = new Walk(at, place, 1).upTo(master.length);
        Walk backwards = new Walk(at, place, -1).upTo(Math.max(0, reached - OVERLAP));
        if (ahead == null
            || back == null
            || forwards.inLeak - backwards.inLeak > ahead.inLeak - back.inLeak) {
          ahead = forwards;
          back = backwards;
        }
      }
      if (ahead != null && back != null && ahead.inLeak - back.inLeak >= MIN_WORDS) {
        back.readings.addAll(ahead.readings);
        passages.add(new Passage(back.inLeak, ahead.inLeak, back.readings));
        reached = ahead.inMaster;
      }
    }
    return passages;
  }

  /** Moves through both texts in step. Its positions lie between words. */
  private final class Walk {
    private final int direction;
    private final List<Reading> readings = new ArrayList<>();
    private int inMaster;
    private int inLeak;

    Walk(int inMaster, int inLeak, int direction) {
      this.inMaster = inMaster;
      this.inLeak = inLeak;
      this.direction = direction;
    }

    Walk upTo(int limit) {
      // Forwards, the first gap is left to the backward walk, which knows whether it is shared.
      boolean joined = direction < 0;
      while ((limit - inMaster) * direction > 0) {
        int gapInMaster = inMaster;
        int gapInLeak = inLeak;
        boolean stepped = step();
        if (stepped && joined) {
          readGap(gapInMaster, gapInLeak);
        } else if (!stepped && !skip()) {
          break;
        }
        joined = stepped;
      }
      return this;
    }

    private boolean step() {
      int word = direction > 0 ? inMaster : inMaster - 1;
      Site site = rewordings[word];
      if (site != null
          && site.shape() instanceof Site.Rewording span
          && inMaster == (direction > 0 ? span.first() : span.end())) {
        int length = span.end() - span.first();
        boolean kept = shows(master, span.first(), length, inLeak);
        // Where one form is part of the other, the longer one explains more.
        boolean edited =
            shows(span.words(), 0, span.words().length, inLeak)
                && (!kept || span.words().length > length);
        if (!kept && !edited) {
          return false;
        }
        int from = inLeak;
        move(length, edited ? span.words().length : length);
        readings.add(new Reading(site, edited, 2 * Math.min(from, inLeak) + 1));
        return true;
      }
      boolean same = shows(master, word, 1, inLeak);
      if (same) {
        move(1, 1);
      }
      return same;
    }

    private boolean skip() {
      for (int[] skip : SKIPS) {
        int from = direction > 0 ? inMaster + skip[0] : inMaster - skip[0] - 2;
        if (from >= 0
            && from + 2 <= master.length
            && shows(master, from, 2, inLeak + direction * skip[1])) {
          move(skip[0], skip[1]);
          return true;
        }
      }
      return false;
    }

    private void move(int masterWords, int leakWords) {
      inMaster += direction * masterWords;
      inLeak += direction * leakWords;
    }

    private boolean shows(long[] words, int from, int count, int position) {
      int start = direction > 0 ? position : position - count;
      return start >= 0
          && start + count <= leak.length
          && Arrays.equals(words, from, from + count, leak, start, start + count);
    }

    private void readGap(int masterWord, int leakWord) {
      Site site = gaps[masterWord];
      if (site != null && site.shape() instanceof Site.Gap gap) {
        String look = Site.look(site.kind(), index.words().gapBefore(leakWord));
        if (look.equals(gap.kept()) || look.equals(gap.edited())) {
          readings.add(new Reading(site, look.equals(gap.edited()), 2 * leakWord));
        }
      }
    }
  }
}
