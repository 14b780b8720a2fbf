package org.attestream.fingerprint.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Pairs a leak's rows with the masters' by their other cells alone, to see which cells move with
 * the marked values. This finds columns that were both renamed and shifted.
 */
final class Twins {
  private static final class Twin {
    final LeakSample.Row row;
    final long[] tokens;
    double[] original = {};
    int shared;

    Twin(LeakSample.Row row) {
      this.row = row;
      this.tokens = CellTokens.setOf(row.tokens, List.of());
    }
  }

  private final List<Twin> twins;
  private final Map<Long, List<Twin>> byToken = new HashMap<>();

  Twins(List<LeakSample.Row> rows) {
    twins = rows.stream().map(Twin::new).toList();
    for (Twin twin : twins) {
      for (long token : twin.tokens) {
        byToken.computeIfAbsent(token, unused -> new ArrayList<>(1)).add(twin);
      }
    }
    byToken.values().removeIf(sharing -> sharing.size() > RowIndex.MAX_ROWS_OF_RARE_TOKEN);
  }

  /** Considers a master's row. */
  void offer(double[] values, long[] tokens) {
    for (long token : tokens) {
      for (Twin twin : byToken.getOrDefault(token, List.of())) {
        int shared = twin.tokens.length - CellTokens.missing(twin.tokens, tokens);
        if (shared > twin.shared) {
          twin.shared = shared;
          twin.original = values.clone();
        }
      }
    }
  }

  /**
   * For each column, the one of the first {@code width} cells that follows it best, if any does.
   */
  List<Integer> cells(List<Column> columns, int width) {
    int[] shared = twins.stream().mapToInt(twin -> twin.shared).sorted().toArray();
    int standard = Math.max(1, shared[Math.max(0, shared.length - Spread.LEAST_ROWS)]);
    List<Twin> closest = twins.stream().filter(twin -> twin.shared >= standard).toList();
    List<Integer> cells = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      int best = Header.ABSENT;
      double least = Double.POSITIVE_INFINITY;
      for (int cell = 0; cell < width; cell++) {
        Spread spread = spread(closest, cell, c, columns.get(c).sigma());
        if (spread.isTight() && spread.scatter() < least && !cells.contains(cell)) {
          best = cell;
          least = spread.scatter();
        }
      }
      cells.add(best);
    }
    return cells;
  }

  private static Spread spread(List<Twin> twins, int cell, int column, double sigma) {
    return Spread.of(
        twins.stream()
            .mapToDouble(twin -> (twin.row.number(cell) - twin.original[column]) / sigma)
            .filter(Double::isFinite)
            .toArray());
  }
}
