package org.attestream.fingerprint.internal.mark.table.column;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.attestream.record.Malformed;

/** Counts, as a master is read, the cells that get a mark and the filled ones that cannot. */
public final class CellCounts {
  private final MasterTable table;
  private final List<Column> columns;
  private final long[] marked;
  private final long[] skipped;
  private final String[] firstSkipped;

  public CellCounts(MasterTable table, List<Column> columns) {
    this.table = table;
    this.columns = columns;
    this.marked = new long[columns.size()];
    this.skipped = new long[columns.size()];
    this.firstSkipped = new String[columns.size()];
  }

  /** Counts the current row's value in a column, and tells whether it gets a mark. */
  public boolean admit(int column, double value) {
    if (table.repeats(column)) {
      return false;
    }
    if (columns.get(column).carries(value)) {
      marked[column]++;
      return true;
    }
    if (!table.text(column).isEmpty() && skipped[column]++ == 0) {
      firstSkipped[column] =
          "row %s has %s, which is %s"
              .formatted(
                  table.row(),
                  Malformed.quote(table.text(column)),
                  Double.isNaN(value)
                      ? "not a plain number"
                      : "outside the range, or too large for this sigma");
    }
    return false;
  }

  /** A column may be empty in one dataset, but one that is all text was chosen by mistake. */
  public void refuseUnmarked() {
    for (int c = 0; c < columns.size(); c++) {
      if (marked[c] == 0 && skipped[c] > 0) {
        throw table
            .unusable(
                "no value in column %s can be marked: %s. Correct the file, or the feed's columns"
                    .formatted(columns.get(c), firstSkipped[c]))
            .asNothingToMark();
      }
    }
    if (marked() == 0) {
      throw table.unusable("there are no values under " + columns + " to mark").asNothingToMark();
    }
  }

  public long marked() {
    return Arrays.stream(marked).sum();
  }

  public long marked(int column) {
    return marked[column];
  }

  public long skipped() {
    return Arrays.stream(skipped).sum();
  }

  public Optional<String> skippedNote(int column) {
    return skipped[column] == 0
        ? Optional.empty()
        : Optional.of(
            "Cells left unmarked in column %s: %s. For example, %s."
                .formatted(columns.get(column), skipped[column], firstSkipped[column]));
  }
}
