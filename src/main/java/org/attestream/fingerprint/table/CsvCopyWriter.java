package org.attestream.fingerprint.table;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.attestream.fingerprint.GaussianPattern;
import org.attestream.fingerprint.MarkKey;

/** Writes a master again with its marked values replaced, and every other character kept. */
final class CsvCopyWriter {
  private static final int MAX_NUMBER_CHARS = 32;

  private final CsvMaster table;
  private final CsvScanner csv;
  private final Writer out;
  private final char[] pending = new char[1 << 15];
  private final char[] digits = new char[MAX_NUMBER_CHARS];
  private int used;

  private CsvCopyWriter(CsvMaster table, OutputStream out) {
    this.table = table;
    this.csv = table.csv();
    this.out = table.file().writer(out);
  }

  static void write(CsvMaster table, List<Column> columns, MarkKey key, OutputStream out)
      throws IOException {
    new CsvCopyWriter(table, out).copy(columns, key);
  }

  private void copy(List<Column> columns, MarkKey key) throws IOException {
    GaussianPattern[] patterns =
        columns.stream().map(column -> column.pattern(key)).toArray(GaussianPattern[]::new);
    int[] leftToRight =
        IntStream.range(0, columns.size())
            .boxed()
            .sorted(Comparator.comparingInt(table::cell))
            .mapToInt(Integer::intValue)
            .toArray();
    Census census = new Census(table, columns);
    while (table.nextLine()) {
      int done = csv.rowStart();
      for (int i = 0; i < leftToRight.length && table.isData(); i++) {
        int c = leftToRight[i];
        double value = table.value(c);
        if (census.admit(c, value)) {
          Column column = columns.get(c);
          int cell = table.cell(c);
          int decimals = column.decimals(value, table.decimals());
          append(csv.buffer(), done, csv.from(cell));
          appendNumber(column.marked(value, patterns[c], decimals), decimals, cell);
          done = csv.to(cell);
        }
      }
      append(csv.buffer(), done, csv.rowEnd());
    }
    census.refuseUnmarked();
    out.write(pending, 0, used);
    out.flush();
  }

  private void appendNumber(long units, int decimals, int cell) throws IOException {
    // A whole number that gains a decimal comma would otherwise split into two cells.
    boolean quote =
        decimals > 0 && table.decimalMark() == table.header().separator() && !csv.isQuoted(cell);
    int at = digits.length;
    if (quote) {
      digits[--at] = '"';
    }
    long rest = Math.abs(units);
    for (int place = 0; place <= decimals || rest > 0; place++) {
      if (place == decimals && place > 0) {
        digits[--at] = table.decimalMark();
      }
      digits[--at] = (char) ('0' + rest % 10);
      rest /= 10;
    }
    if (units < 0) {
      digits[--at] = '-';
    }
    if (quote) {
      digits[--at] = '"';
    }
    append(digits, at, digits.length);
  }

  private void append(char[] text, int from, int to) throws IOException {
    int length = to - from;
    if (used + length > pending.length) {
      out.write(pending, 0, used);
      used = 0;
    }
    if (length > pending.length) {
      out.write(text, from, length);
    } else {
      System.arraycopy(text, from, pending, used, length);
      used += length;
    }
  }
}
