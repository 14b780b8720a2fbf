package org.attestream.fingerprint.internal.mark.table.trace;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.attestream.fingerprint.internal.format.CsvHeader;
import org.attestream.fingerprint.internal.format.CsvScanner;
import org.attestream.fingerprint.internal.format.Decimal;
import org.attestream.fingerprint.internal.format.text.TextFile;
import org.attestream.fingerprint.internal.mark.table.column.CellTokens;
import org.attestream.fingerprint.internal.mark.table.column.Column;

/**
 * A CSV or TSV leak. Rows above the header count too: shuffling a file's lines moves its header.
 */
final class CsvLeak implements LeakTable {
  private static final Pattern NEGATIVE = Pattern.compile("^(?:\\((.*)\\)|[−–](.*)|(.*)-)$");

  private final CsvScanner csv;
  private final List<Integer> named;
  private final Decimal number = new Decimal();

  CsvLeak(TextFile file, List<Column> columns) throws IOException {
    CsvHeader header = CsvHeader.find(file, Column.names(columns));
    named = header == null ? Collections.nCopies(columns.size(), CsvHeader.ABSENT) : header.cells();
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
    return csv.parse(cell, number) || parseNegative(cell) ? number.value() : Double.NaN;
  }

  @Override
  public long token(int cell) {
    return CellTokens.of(csv, cell, number);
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
    for (char separator : CsvHeader.SEPARATORS) {
      int lead = 0;
      try (CsvScanner csv = new CsvScanner(file, separator, false)) {
        while (csv.next() && csv.row() <= CsvHeader.SEARCHED_ROWS) {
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

  /** Spreadsheets may show a negative number in brackets, or with another or a trailing minus. */
  private boolean parseNegative(int cell) {
    if (csv.isBlank(cell)) {
      return false;
    }
    char first = csv.buffer()[csv.from(cell)];
    if (first != '(' && first < 0x80 && csv.buffer()[csv.to(cell) - 1] != '-') {
      return false;
    }
    return number.parse(NEGATIVE.matcher(csv.text(cell)).replaceFirst("-$1$2$3"));
  }
}
