package org.attestream.fingerprint.internal.mark.table.column;

import java.util.Arrays;
import java.util.List;
import org.attestream.fingerprint.internal.format.CsvHeader;
import org.attestream.fingerprint.internal.format.CsvScanner;
import org.attestream.fingerprint.internal.format.Decimal;
import org.attestream.fingerprint.internal.format.FieldName;
import org.attestream.fingerprint.internal.format.Records;

/** Digests of cells that survive a re-save: letter case, quoting and number spelling are lost. */
public final class CellTokens {
  public static final long BLANK = 0;

  private CellTokens() {}

  public static long of(CsvScanner csv, int cell, Decimal scratch) {
    char[] text = csv.buffer();
    int from = csv.from(cell);
    int to = csv.to(cell);
    if (from == to) {
      return BLANK;
    }
    if (scratch.parse(text, from, to)) {
      return of(scratch.value());
    }
    for (int at = from; at < to; at++) {
      if (text[at] >= 0x80) {
        return of(csv.text(cell));
      }
    }
    return ofFolded(text, from, to);
  }

  public static long of(Records records, int cell) {
    if (records.isNaN(cell)) {
      return BLANK;
    }
    double number = records.number(cell);
    return Double.isNaN(number) ? of(records.text(cell)) : of(number);
  }

  public static long of(double number) {
    return mix(1, Column.site(number));
  }

  private static long of(String text) {
    char[] folded = FieldName.fold(text.replace("\"", "")).toCharArray();
    return folded.length == 0 ? BLANK : ofFolded(folded, 0, folded.length);
  }

  private static long ofFolded(char[] text, int from, int to) {
    long token = 2;
    for (int at = from; at < to; at++) {
      char c = Character.toLowerCase(text[at]);
      // A timestamp has a T or a space after its date, as its writer likes.
      boolean afterDate = c == 't' && at - from == 10 && text[from + 4] == '-';
      if (c != '"' && c != ' ' && !afterDate) {
        token = token * 0x100000001B3L + c;
      }
    }
    return mix(2, token);
  }

  public static long mix(long digest, long value) {
    long mixed = (digest * 0x9E3779B97F4A7C15L + value) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 31)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 29);
  }

  /** A row's tokens, sorted and distinct, without blanks and the given cells. */
  public static long[] setOf(long[] row, List<Integer> without) {
    long[] set = row.clone();
    for (int cell : without) {
      if (cell != CsvHeader.ABSENT && cell < set.length) {
        set[cell] = BLANK;
      }
    }
    Arrays.sort(set);
    int size = 0;
    for (long token : set) {
      if (token != BLANK && (size == 0 || set[size - 1] != token)) {
        set[size++] = token;
      }
    }
    return Arrays.copyOf(set, size);
  }

  /** How many of one set's tokens the other lacks. */
  public static int missing(long[] wanted, long[] found) {
    int missing = 0;
    int at = 0;
    for (long token : wanted) {
      while (at < found.length && found[at] < token) {
        at++;
      }
      missing += at < found.length && found[at] == token ? 0 : 1;
    }
    return missing;
  }
}
