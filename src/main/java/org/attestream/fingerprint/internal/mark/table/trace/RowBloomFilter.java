package org.attestream.fingerprint.internal.mark.table.trace;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.internal.mark.table.column.CellTokens;
import org.attestream.fingerprint.internal.mark.table.column.Column;
import org.attestream.fingerprint.internal.mark.table.column.MasterTable;

/**
 * A Bloom filter of the masters' rows, which gives a leak's row its priority for the sample. Its
 * size is fixed: once it is saturated, all rows get the same priority.
 */
final class RowBloomFilter {
  /** The greatest {@link #priority}. */
  static final int BEST = 3;

  private static final int BITS = 1 << 26;
  private static final int MAX_CELLS = 64;
  private static final long TOKEN = 1;
  private static final long ROW = 2;
  private static final long PLACE = 3;

  private final List<Column> columns;
  private final BitSet bits = new BitSet(BITS);

  RowBloomFilter(List<Column> columns, List<Master> masters) throws IOException {
    // Two columns tell places apart well enough, and each further one doubles the probes.
    this.columns = columns.subList(0, Math.min(2, columns.size()));
    for (Master master : masters) {
      try (MasterTable table = MasterTable.open(master, columns)) {
        while (table.next()) {
          add(table);
        }
      }
    }
  }

  private void add(MasterTable table) {
    long sum = 0;
    for (long token : table.tokens()) {
      set(CellTokens.mix(TOKEN, token));
      sum += token;
    }
    set(CellTokens.mix(ROW, sum));
    long place = PLACE;
    for (int c = 0; c < columns.size(); c++) {
      place = CellTokens.mix(place, bucket(table.value(c), c));
      set(place);
    }
  }

  /**
   * {@link #BEST} if the row's known cells add up to a master's row; otherwise in how many marked
   * columns it lies near one. Neither depends on the names or the order of the leak's columns.
   */
  int priority(LeakSample.Row row) {
    long sum = 0;
    for (long token : CellTokens.setOf(row.tokens, List.of())) {
      sum += has(CellTokens.mix(TOKEN, token)) ? token : 0;
    }
    return sum != 0 && has(CellTokens.mix(ROW, sum)) ? BEST : nearColumns(row.numbers, PLACE, 0);
  }

  private int nearColumns(double[] numbers, long place, int column) {
    int most = column;
    for (int cell = 0; cell < Math.min(MAX_CELLS, numbers.length); cell++) {
      for (int side = -1; side <= 1 && most < columns.size(); side += 2) {
        double edge = numbers[cell] + side * RowIndex.NEAR_SIGMAS * columns.get(column).sigma();
        long within = CellTokens.mix(place, bucket(edge, column));
        if (Double.isFinite(edge) && has(within)) {
          most = Math.max(most, nearColumns(numbers, within, column + 1));
        }
      }
    }
    return most;
  }

  /** Buckets are twice the search radius, so a query reads two. */
  private long bucket(double value, int column) {
    return (long) Math.floor(value / (2 * RowIndex.NEAR_SIGMAS * columns.get(column).sigma()));
  }

  private void set(long hash) {
    bits.set((int) hash & (BITS - 1));
    bits.set((int) (hash >>> 32) & (BITS - 1));
  }

  private boolean has(long hash) {
    return bits.get((int) hash & (BITS - 1)) && bits.get((int) (hash >>> 32) & (BITS - 1));
  }
}
