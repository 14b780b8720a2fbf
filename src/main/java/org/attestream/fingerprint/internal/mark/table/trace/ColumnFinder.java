package org.attestream.fingerprint.internal.mark.table.trace;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.internal.format.CsvHeader;
import org.attestream.fingerprint.internal.mark.table.column.Column;
import org.attestream.fingerprint.internal.mark.table.column.MasterTable;

/** Finds the marked columns in a leak by their values, for when its header does not name them. */
final class ColumnFinder {
  static final int PROBED_ROWS = 500;
  private static final int MAX_CELLS = 256;
  private static final double NEAR_SIGMAS = 4;
  private static final int MAX_GUESSES = 4;

  private record Guess(List<Integer> cells, int hits) {}

  private ColumnFinder() {}

  /** Likely assignments of a cell to each marked column, best first. */
  static List<List<Integer>> guesses(LeakSample leak, List<Column> columns, List<Master> masters)
      throws IOException {
    List<LeakSample.Row> rows = leak.rows().stream().limit(PROBED_ROWS).toList();
    int width = Math.min(MAX_CELLS, rows.stream().mapToInt(r -> r.numbers.length).max().orElse(0));
    TokenJoin join = new TokenJoin(rows);
    List<List<Integer>> near = byHits(countHits(rows, width, columns, masters, join));
    return Stream.concat(Stream.of(join.cells(columns, width)), near.stream()).distinct().toList();
  }

  private static List<List<Integer>> byHits(int[][] hits) {
    List<Guess> best = List.of(new Guess(List.of(), 0));
    for (int[] ofColumn : hits) {
      int most = Arrays.stream(ofColumn).max().orElse(0);
      List<Guess> longer = new ArrayList<>();
      for (Guess guess : best) {
        longer.add(extend(guess, CsvHeader.ABSENT, 0));
        for (int cell = 0; cell < ofColumn.length; cell++) {
          if (2 * ofColumn[cell] > most && !guess.cells.contains(cell)) {
            longer.add(extend(guess, cell, ofColumn[cell]));
          }
        }
      }
      longer.sort(Comparator.comparingInt(Guess::hits).reversed());
      best = longer.subList(0, Math.min(MAX_GUESSES, longer.size()));
    }
    int most = best.get(0).hits;
    return best.stream().filter(guess -> 3 * guess.hits > 2 * most).map(Guess::cells).toList();
  }

  private static Guess extend(Guess guess, int cell, int hits) {
    List<Integer> cells = new ArrayList<>(guess.cells);
    cells.add(cell);
    return new Guess(cells, guess.hits + hits);
  }

  /**
   * For each column and cell, how many of the cell's different values are near a master's. The join
   * is given the masters' rows in the same pass.
   */
  private static int[][] countHits(
      List<LeakSample.Row> rows,
      int width,
      List<Column> columns,
      List<Master> masters,
      TokenJoin join)
      throws IOException {
    double[] original = new double[columns.size()];
    double[][] values = new double[width][];
    Arrays.setAll(
        values,
        cell ->
            rows.stream()
                .mapToDouble(row -> row.number(cell))
                .filter(Double::isFinite)
                .sorted()
                .distinct()
                .toArray());
    BitSet[][] near = new BitSet[columns.size()][width];
    for (BitSet[] ofColumn : near) {
      Arrays.setAll(ofColumn, cell -> new BitSet());
    }
    for (Master master : masters) {
      try (MasterTable table = MasterTable.open(master, columns)) {
        while (table.next()) {
          Arrays.setAll(original, table::value);
          join.offer(original, table.tokens());
          for (int c = 0; c < near.length; c++) {
            double value = original[c];
            double reach = NEAR_SIGMAS * columns.get(c).sigma();
            for (int cell = 0; cell < width && !Double.isNaN(value); cell++) {
              near[c][cell].set(
                  RowIndex.rank(values[cell], value - reach),
                  RowIndex.rank(values[cell], value + reach));
            }
          }
        }
      }
    }
    return Arrays.stream(near)
        .map(ofColumn -> Arrays.stream(ofColumn).mapToInt(BitSet::cardinality).toArray())
        .toArray(int[][]::new);
  }
}
