package org.attestream.fingerprint.internal.format;

import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.stream.Stream;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.internal.format.text.TextFile;

/**
 * Finds the rows and cells of delimited text in place. CSV libraries hand out decoded values; a
 * copy needs their positions, to leave all else as it was. Not thread-safe.
 */
public final class CsvScanner implements Closeable {
  public static final int MAX_ROW_CHARS = 1 << 22;
  static final int MAX_CELLS = 1 << 14;

  /** The buffer starts small and grows as it is refilled, as a folder may hold a million files. */
  private static final int FIRST_BUFFER_CHARS = 1 << 12;

  private static final int USUAL_BUFFER_CHARS = 1 << 16;

  private final TextFile file;
  private final Reader in;
  private final char separator;
  private final boolean strict;
  private char[] text = new char[FIRST_BUFFER_CHARS];
  private int[] starts = new int[32];
  private int limit;
  private int rowStart;
  private int rowEnd;
  private int size;
  private long row;
  private boolean ended;

  /** Unless {@code strict}, a row that is cut off or too large ends the file without an error. */
  public CsvScanner(TextFile file, char separator, boolean strict) throws IOException {
    this.file = file;
    this.in = file.reader();
    this.separator = separator;
    this.strict = strict;
  }

  /** Moves to the next row. The rows, blank ones included, cover every character of the file. */
  public boolean next() throws IOException {
    rowStart = rowEnd;
    row++;
    while (!scan()) {
      if (ended || size == MAX_CELLS || limit - rowStart >= MAX_ROW_CHARS) {
        if (!strict || rowStart == limit) {
          return false;
        }
        throw unusable(
            ended && size < MAX_CELLS
                ? "a quote is opened and never closed; close or remove it"
                : "it has over %s characters or %s cells; look for a quote that is not closed"
                    .formatted(MAX_ROW_CHARS, MAX_CELLS));
      }
      fill();
    }
    return true;
  }

  /** Splits the row at {@code rowStart}, if all of it is in the buffer. */
  private boolean scan() {
    char[] chars = text;
    int end = limit;
    int at = row == 1 ? afterByteOrderMark() : rowStart;
    size = 0;
    if (rowStart == end) {
      return false;
    }
    while (size < MAX_CELLS) {
      if (size + 2 > starts.length) {
        starts = Arrays.copyOf(starts, 2 * starts.length);
      }
      starts[size++] = at;
      while (at < end && chars[at] == ' ') {
        at++;
      }
      if (at < end && chars[at] == '"') {
        at = afterQuotes(at);
        if (at < 0) {
          return false;
        }
      }
      char c = 0;
      while (at < end && (c = chars[at]) != separator && c != '\n' && c != '\r') {
        at++;
      }
      starts[size] = ++at;
      if (at > end || c != separator) {
        if (at >= end && !ended) {
          return false;
        }
        rowEnd = at < end && c == '\r' && chars[at] == '\n' ? at + 1 : Math.min(at, end);
        return true;
      }
    }
    return false;
  }

  private int afterByteOrderMark() {
    String mark = file.byteOrderMark();
    return new String(text, 0, Math.min(limit, 3)).startsWith(mark) ? mark.length() : 0;
  }

  private int afterQuotes(int opening) {
    for (int at = opening + 1; at < limit; at++) {
      if (text[at] == '"' && (++at == limit || text[at] != '"')) {
        return at;
      }
    }
    return -1;
  }

  private void fill() throws IOException {
    boolean refill = limit > 0;
    limit -= rowStart;
    System.arraycopy(text, rowStart, text, 0, limit);
    rowStart = 0;
    if (limit == text.length || (refill && text.length < USUAL_BUFFER_CHARS)) {
      text = Arrays.copyOf(text, 2 * text.length);
    }
    try {
      while (!ended && limit < text.length) {
        int read = in.read(text, limit, text.length - limit);
        ended = read < 0;
        limit += Math.max(0, read);
      }
    } catch (CharacterCodingException e) {
      if (strict) {
        throw unusable("the UTF-16 text is damaged here or further on; save the file again");
      }
      ended = true;
    }
  }

  /** The row's number as a spreadsheet shows it. */
  public long row() {
    return row;
  }

  public int size() {
    return size;
  }

  public TextFile file() {
    return file;
  }

  public char separator() {
    return separator;
  }

  /** The buffer that all positions refer to, until the next row. */
  public char[] buffer() {
    return text;
  }

  int rowStart() {
    return rowStart;
  }

  int rowEnd() {
    return rowEnd;
  }

  /** Where a cell's content starts, inside any quotes and padding. */
  public int from(int cell) {
    int at = starts[cell];
    int end = starts[cell + 1] - 1;
    while (at < end && isPadding(text[at])) {
      at++;
    }
    return at;
  }

  public int to(int cell) {
    int start = from(cell);
    int at = starts[cell + 1] - 1;
    while (at > start && isPadding(text[at - 1])) {
      at--;
    }
    return at;
  }

  private static boolean isPadding(char c) {
    return c == ' ' || c == '"' || c == '\t';
  }

  boolean isQuoted(int cell) {
    int at = starts[cell];
    while (at < limit && text[at] == ' ') {
      at++;
    }
    return at < limit && text[at] == '"';
  }

  public boolean isBlank(int cell) {
    return cell >= size || from(cell) == to(cell);
  }

  public boolean parse(int cell, Decimal into) {
    return cell < size && into.parse(text, from(cell), to(cell));
  }

  /** What a cell may say, likeliest first; there are several readings in an unknown code page. */
  Stream<String> readings(int cell) {
    int from = from(cell);
    return file.readings(new String(text, from, to(cell) - from).replace("\"\"", "\""));
  }

  public String text(int cell) {
    return readings(cell).findFirst().orElseThrow();
  }

  public UnusableFile unusable(String problem) {
    return file.unusable("row " + row + ": " + problem);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
