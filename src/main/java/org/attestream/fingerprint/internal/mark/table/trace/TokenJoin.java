package org.attestream.fingerprint.internal.mark.table.trace;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.attestream.fingerprint.internal.format.CsvHeader;
import org.attestream.fingerprint.internal.mark.table.column.CellTokens;
import org.attestream.fingerprint.internal.mark.table.column.Column;

/**
 * Pairs a leak's rows with the masters' by their other cells alone, to see which cells move with
 * the marked values. This finds columns that were both renamed and shifted.
 */
final class TokenJoin {
  private static final class JoinedRow {
    final LeakSample.Row row;
    final long[] tokens;
    double[] original = {};
    int shared;

    JoinedRow(LeakSample.Row row) {
      this.row = row;
      this.tokens = CellTokens.setOf(row.tokens, List.of());
    }
  }

  private final List<JoinedRow> joined;
  private final Map<Long, List<JoinedRow>> byToken = new HashMap<>();

  TokenJoin(List<LeakSample.Row> rows) {
    joined = rows.stream().map(JoinedRow::new).toList();
    for (JoinedRow pair : joined) {
      for (long token : pair.tokens) {
        byToken.computeIfAbsent(token, unused -> new ArrayList<>(1)).add(pair);
      }
    }
    byToken.values().removeIf(sharing -> sharing.size() > RowIndex.MAX_ROWS_OF_RARE_TOKEN);
  }

  /** Considers a master's row. */
  void offer(double[] values, long[] tokens) {
    for (long token : tokens) {
      for (JoinedRow pair : byToken.getOrDefault(token, List.of())) {
        int shared = pair.tokens.length - CellTokens.missing(pair.tokens, tokens);
        if (shared > pair.shared) {
          pair.shared = shared;
          pair.original = values.clone();
        }
      }
    }
  }

  /**
   * For each column, the one of the first {@code width} cells that follows it best, if any does.
   */
  List<Integer> cells(List<Column> columns, int width) {
    int[] shared = joined.stream().mapToInt(pair -> pair.shared).sorted().toArray();
    int standard = Math.max(1, shared[Math.max(0, shared.length - RobustSpread.MIN_ROWS)]);
    List<JoinedRow> closest = joined.stream().filter(pair -> pair.shared >= standard).toList();
    List<Integer> cells = new ArrayList<>();
    for (int c = 0; c < columns.size(); c++) {
      int best = CsvHeader.ABSENT;
      double least = Double.POSITIVE_INFINITY;
      for (int cell = 0; cell < width; cell++) {
        RobustSpread spread = spread(closest, cell, c, columns.get(c).sigma());
        if (spread.isTight() && spread.scatter() < least && !cells.contains(cell)) {
          best = cell;
          least = spread.scatter();
        }
      }
      cells.add(best);
    }
    return cells;
  }

  private static RobustSpread spread(List<JoinedRow> joined, int cell, int column, double sigma) {
    return RobustSpread.of(
        joined.stream()
            .mapToDouble(pair -> (pair.row.number(cell) - pair.original[column]) / sigma)
            .filter(Double::isFinite)
            .toArray());
  }
}
