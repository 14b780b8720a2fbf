package org.attestream.fingerprint.internal.format;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;

/**
 * Writes delimited text again as it is scanned, keeping every character outside the cells replaced.
 */
public final class CsvWriter {
  private static final int MAX_NUMBER_CHARS = 32;

  private final CsvScanner csv;
  private final Writer out;
  private final char[] pending = new char[1 << 13];
  private final char[] digits = new char[MAX_NUMBER_CHARS];
  private int used;

  /** How many characters of the current row are written or replaced. */
  private int done;

  public CsvWriter(CsvScanner csv, OutputStream out) {
    this.csv = csv;
    this.out = csv.file().writer(out);
  }

  /** Writes the rest of the current row. A row for which this is not called is left out. */
  public void endRow() throws IOException {
    append(csv.buffer(), csv.rowStart() + done, csv.rowEnd());
    done = 0;
  }

  /** Leaves the stream open. */
  public void finish() throws IOException {
    out.write(pending, 0, used);
    out.flush();
  }

  /** Puts a number, in units of its last decimal, in a cell. Take a row's cells left to right. */
  public void replace(int cell, long units, int decimals, char decimalMark) throws IOException {
    append(csv.buffer(), csv.rowStart() + done, csv.from(cell));
    done = csv.to(cell) - csv.rowStart();
    // A whole number that gains a decimal comma would otherwise split into two cells.
    boolean quote = decimals > 0 && decimalMark == csv.separator() && !csv.isQuoted(cell);
    int at = digits.length;
    if (quote) {
      digits[--at] = '"';
    }
    long rest = Math.abs(units);
    for (int place = 0; place <= decimals || rest > 0; place++) {
      if (place == decimals && place > 0) {
        digits[--at] = decimalMark;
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
