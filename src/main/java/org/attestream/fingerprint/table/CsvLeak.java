package org.attestream.fingerprint.table;

import java.io.IOException;
import java.util.Collections;
import java.util.List;

/**
 * A CSV or TSV leak. Rows above the header count too: shuffling a file's lines moves its header.
 */
final class CsvLeak implements LeakTable {
  private final CsvScanner csv;
  private final List<Integer> named;
  private final Decimal number = new Decimal();

  CsvLeak(TextFile file, List<Column> columns) throws IOException {
    Header header = Header.find(file, columns);
    named = header == null ? Collections.nCopies(columns.size(), Header.ABSENT) : header.cells();
    csv = new CsvScanner(file, header == null ? guessSeparator(file) : header.separator(), false);
  }

  @Override
  public boolean next() throws IOException {
    return csv.next();
  }

  @Override
  public int size() {
    return csv.size();
  }

  @Override
  public double number(int cell) {
    return csv.parse(cell, number) ? number.value() : Double.NaN;
  }

  @Override
  public long token(int cell) {
    return Tokens.of(csv, cell, number);
  }

  @Override
  public List<Integer> named() {
    return named;
  }

  @Override
  public void close() throws IOException {
    csv.close();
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
