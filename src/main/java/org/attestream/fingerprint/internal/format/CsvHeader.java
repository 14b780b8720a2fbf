package org.attestream.fingerprint.internal.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.attestream.fingerprint.internal.format.text.TextFile;
import org.jspecify.annotations.Nullable;

/**
 * The row that names a table's columns, and the separator that it shows.
 *
 * @param cells for each wanted column, its cell in a row, or {@link #ABSENT}
 * @param width how many cells the header has
 */
public record CsvHeader(char separator, long row, List<Integer> cells, int width) {
  public static final int ABSENT = -1;

  /** In order of preference: a comma is the likeliest to stand in a cell as well. */
  public static final List<Character> SEPARATORS = List.of('\t', ';', '|', ',');

  public static final int SEARCHED_ROWS = 100;

  /** The row that names the most wanted columns; of several, the fullest, which no title is. */
  public static @Nullable CsvHeader find(TextFile file, List<String> names) throws IOException {
    CsvHeader best = null;
    long bestRank = 0;
    for (char separator : SEPARATORS) {
      try (CsvScanner csv = new CsvScanner(file, separator, false)) {
        while (csv.next() && csv.row() <= SEARCHED_ROWS) {
          CsvHeader header = read(csv, separator, names);
          long filled = IntStream.range(0, csv.size()).filter(i -> !csv.isBlank(i)).count();
          long rank = header.named() * (CsvScanner.MAX_CELLS + 1L) + filled;
          if (header.named() > 0 && rank > bestRank) {
            best = header;
            bestRank = rank;
          }
          if (header.named() == names.size() && filled > 1) {
            break;
          }
        }
      }
    }
    return best;
  }

  private static CsvHeader read(CsvScanner csv, char separator, List<String> names) {
    Map<String, Integer> exact = new HashMap<>();
    Map<String, Integer> folded = new HashMap<>();
    for (int i = 0; i < csv.size(); i++) {
      for (String name : csv.readings(i).toList()) {
        exact.putIfAbsent(name, i);
        folded.putIfAbsent(FieldName.fold(name), i);
      }
    }
    List<Integer> cells = new ArrayList<>();
    for (String name : names) {
      int similar = folded.getOrDefault(FieldName.fold(name), ABSENT);
      cells.add(exact.getOrDefault(name, similar));
    }
    return new CsvHeader(separator, csv.row(), List.copyOf(cells), csv.size());
  }

  public long named() {
    return cells.stream().filter(cell -> cell != ABSENT).count();
  }
}
