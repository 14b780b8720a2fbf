package org.attestream.fingerprint.table;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import org.attestream.fingerprint.Leak;

/**
 * A leak's different rows that hold a number, or an even sample of them if they are many. The
 * sample depends on the rows' contents, not on their order.
 *
 * @param named the cell of each marked column according to the leak's header, if it has one
 */
record LeakSample(List<Row> rows, List<Integer> named, boolean partial) {
  private static final int MAX_ROWS = 10_000;
  private static final int MAX_CELLS = 400_000;

  /** Every cell as a number (or NaN) and as a token. */
  static final class Row {
    final double[] numbers;
    final long[] tokens;

    Row(CsvScanner csv, Decimal number) {
      numbers = new double[csv.size()];
      tokens = new long[csv.size()];
      for (int i = 0; i < numbers.length; i++) {
        numbers[i] = csv.parse(i, number) ? number.value() : Double.NaN;
        tokens[i] = Tokens.of(csv, i, number);
      }
    }

    double number(int cell) {
      return cell != Header.ABSENT && cell < numbers.length ? numbers[cell] : Double.NaN;
    }
  }

  static LeakSample read(Leak leak, List<Column> columns) throws IOException {
    TextFile file = TextFile.of(leak.name(), leak.path());
    Header header = Header.find(file, columns);
    char separator = header == null ? guessSeparator(file) : header.separator();
    TreeMap<Long, Row> kept = new TreeMap<>();
    long ceiling = Long.MAX_VALUE;
    long cells = 0;
    Decimal number = new Decimal();
    try (CsvScanner csv = new CsvScanner(file, separator, false)) {
      // Rows above the header count too: shuffling a file's lines moves its header.
      while (csv.next()) {
        Row row = new Row(csv, number);
        long digest = Arrays.stream(row.tokens).reduce(0, Tokens::mix);
        if (digest < ceiling
            && Arrays.stream(row.numbers).anyMatch(Double::isFinite)
            && kept.putIfAbsent(digest, row) == null) {
          cells += row.tokens.length;
        }
        while (kept.size() > MAX_ROWS || cells > MAX_CELLS) {
          ceiling = kept.lastKey();
          cells -= kept.pollLastEntry().getValue().tokens.length;
        }
      }
    }
    List<Integer> named =
        header == null ? Collections.nCopies(columns.size(), Header.ABSENT) : header.cells();
    return new LeakSample(List.copyOf(kept.values()), named, ceiling != Long.MAX_VALUE);
  }

  /** The first separator that most rows have. */
  private static char guessSeparator(TextFile file) throws IOException {
    for (char separator : Header.SEPARATORS) {
      int lead = 0;
      try (CsvScanner csv = new CsvScanner(file, separator, false)) {
        while (csv.next() && csv.row() <= Header.SEARCHED_ROWS) {
          if (csv.size() > 1) {
            lead++;
          } else if (!csv.isBlank(0)) {
            lead--;
          }
        }
      }
      if (lead > 0) {
        return separator;
      }
    }
    return ',';
  }
}
