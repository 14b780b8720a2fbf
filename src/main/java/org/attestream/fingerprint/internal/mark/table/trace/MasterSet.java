package org.attestream.fingerprint.internal.mark.table.trace;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Positions in the list of masters. A row is usually in one of very many, for which a bit set would
 * take kilobytes. Not thread-safe.
 */
final class MasterSet {
  private int[] positions = new int[1];
  private int size;

  /** Masters are read in order, so a repeat follows at once. */
  void add(int position) {
    if (size > 0 && positions[size - 1] == position) {
      return;
    }
    if (size == positions.length) {
      positions = Arrays.copyOf(positions, 2 * size);
    }
    positions[size++] = position;
  }

  void clear() {
    size = 0;
  }

  boolean isEmpty() {
    return size == 0;
  }

  IntStream stream() {
    return Arrays.stream(positions, 0, size);
  }

  boolean intersects(BitSet others) {
    for (int i = 0; i < size; i++) {
      if (others.get(positions[i])) {
        return true;
      }
    }
    return false;
  }
}
