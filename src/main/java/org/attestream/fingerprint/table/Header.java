package org.attestream.fingerprint.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The row that names a table's columns, and the separator that it shows.
 *
 * @param cells for each marked column, its cell in a row, or {@link #ABSENT}
 * @param width how many cells the header has
 */
record Header(char separator, long row, List<Integer> cells, int width) {
  static final int ABSENT = -1;

  /** In order of preference: a comma is the likeliest to stand in a cell as well. */
  static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',');

  static final int SEARCHED_ROWS = 100;

  /** The row that names the most marked columns; of several, the fullest, which no title is. */
  static @Nullable Header find(TextFile file, List<Column> columns) throws IOException {
    Header best = null;
    long bestRank = 0;
    for (char separator : SEPARATORS) {
      try (CsvScanner csv = new CsvScanner(file, separator, false)) {
        while (csv.next() && csv.row() <= SEARCHED_ROWS) {
          Header header = read(csv, separator, columns);
          long filled = IntStream.range(0, csv.size()).filter(i -> !csv.isBlank(i)).count();
          long rank = header.named() * (CsvScanner.MAX_CELLS + 1L) + filled;
          if (header.named() > 0 && rank > bestRank) {
            best = header;
            bestRank = rank;
          }
          if (header.named() == columns.size() && filled > 1) {
            break;
          }
        }
      }
    }
    return best;
  }

  private static Header read(CsvScanner csv, char separator, List<Column> columns) {
    Map<String, Integer> exact = new HashMap<>();
    Map<String, Integer> folded = new HashMap<>();
    for (int i = 0; i < csv.size(); i++) {
      for (String name : csv.readings(i).toList()) {
        exact.putIfAbsent(name, i);
        folded.putIfAbsent(Column.fold(name), i);
      }
    }
    List<Integer> cells = new ArrayList<>();
    for (Column column : columns) {
      int similar = folded.getOrDefault(Column.fold(column.name()), ABSENT);
      cells.add(exact.getOrDefault(column.name(), similar));
    }
    return new Header(separator, csv.row(), List.copyOf(cells), csv.size());
  }

  long named() {
    return cells.stream().filter(cell -> cell != ABSENT).count();
  }
}
