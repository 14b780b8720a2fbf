package org.attestream.fingerprint.internal.mark.table.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.attestream.fingerprint.internal.mark.table.column.Column;

/** Finds the leak's rows that a master's row may explain: near it, or sharing a rare cell. */
final class RowIndex {
  static final double NEAR_SIGMAS = 8;

  // Both limits keep the work for one master row constant, however alike the leak's rows are.
  static final int MAX_ROWS_OF_RARE_TOKEN = 32;
  private static final int MAX_NEIGHBOURS_EACH_SIDE = 256;

  private final List<Column> columns;
  private final Map<Long, List<Match>> byToken = new HashMap<>();

  /** Each row stands once, under its first marked value. */
  private final Match[][] byValue;

  private final double[][] sortedValues;
  private long visits;

  RowIndex(List<Match> rows, List<Column> columns) {
    this.columns = columns;
    for (Match row : rows) {
      for (long token : row.tokens) {
        byToken.computeIfAbsent(token, unused -> new ArrayList<>(1)).add(row);
      }
    }
    byToken.values().removeIf(sharing -> sharing.size() > MAX_ROWS_OF_RARE_TOKEN);
    byValue = new Match[columns.size()][];
    sortedValues = new double[columns.size()][];
    for (int c = 0; c < byValue.length; c++) {
      int column = c;
      byValue[c] =
          rows.stream()
              .filter(row -> firstValue(row) == column)
              .sorted(Comparator.comparingDouble(row -> row.values[column]))
              .toArray(Match[]::new);
      sortedValues[c] = Arrays.stream(byValue[c]).mapToDouble(row -> row.values[column]).toArray();
    }
  }

  private static int firstValue(Match row) {
    int column = 0;
    while (column < row.values.length && Double.isNaN(row.values[column])) {
      column++;
    }
    return column;
  }

  /** Visits each such row once. */
  void forEach(double[] values, long[] tokens, Consumer<Match> action) {
    long visit = ++visits;
    Consumer<Match> visitor =
        row -> {
          if (row.lastVisit != visit) {
            row.lastVisit = visit;
            action.accept(row);
          }
        };
    for (long token : tokens) {
      byToken.getOrDefault(token, List.of()).forEach(visitor);
    }
    for (int c = 0; c < values.length; c++) {
      double reach = NEAR_SIGMAS * columns.get(c).sigma();
      double[] sorted = sortedValues[c];
      int middle = rank(sorted, values[c]);
      int from = Math.max(rank(sorted, values[c] - reach), middle - MAX_NEIGHBOURS_EACH_SIDE);
      int to = Math.min(rank(sorted, values[c] + reach), middle + MAX_NEIGHBOURS_EACH_SIDE);
      for (int i = from; i < to; i++) {
        if (isNear(byValue[c][i], values)) {
          visitor.accept(byValue[c][i]);
        }
      }
    }
  }

  private boolean isNear(Match row, double[] values) {
    for (int c = 0; c < values.length; c++) {
      if (Math.abs(row.values[c] - values[c]) > NEAR_SIGMAS * columns.get(c).sigma()) {
        return false;
      }
    }
    return true;
  }

  /** How many of the sorted values are below {@code value}; none are below NaN. */
  static int rank(double[] sorted, double value) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
