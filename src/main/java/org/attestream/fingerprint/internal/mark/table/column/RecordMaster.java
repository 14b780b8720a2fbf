package org.attestream.fingerprint.internal.mark.table.column;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.internal.format.CsvHeader;
import org.attestream.fingerprint.internal.format.Decimal;
import org.attestream.fingerprint.internal.format.FieldName;
import org.attestream.fingerprint.internal.format.RecordWriter;
import org.attestream.fingerprint.internal.format.Records;

/** A JSON or Parquet master: finds the marked columns among each row's named cells. */
public final class RecordMaster implements MasterTable {
  private static final int ROWS_TO_SETTLE_NAMES = 1000;
  private static final int NAMES_SHOWN = 30;
  private static final int NAMES_REMEMBERED = 1 << 14;

  private final List<Column> columns;
  private final List<FieldName> names;
  private final Map<String, int[]> fits = new HashMap<>();

  /** For each column, the best fit in the first rows. Other kinds of fit do not count. */
  private final int[] settled;

  private final int[] cells;
  private final Records records;
  private double value;

  public RecordMaster(Records.Source source, List<Column> columns) throws IOException {
    this.columns = columns;
    names = Column.names(columns).stream().map(FieldName::new).toList();
    cells = new int[columns.size()];
    settled = new int[columns.size()];
    try (Records first = source.open()) {
      settleNames(first);
    }
    records = source.open();
  }

  private void settleNames(Records first) throws IOException {
    Arrays.fill(settled, FieldName.NO_FIT);
    Set<String> seen = new LinkedHashSet<>();
    for (long row = 0; (row < ROWS_TO_SETTLE_NAMES || unsettled() >= 0) && first.next(); row++) {
      for (int cell = 0; cell < first.size(); cell++) {
        int[] fit = fit(first.name(cell));
        for (int c = 0; c < settled.length; c++) {
          settled[c] = Math.min(settled[c], fit[c]);
        }
        if (seen.size() < NAMES_SHOWN) {
          seen.add(first.name(cell));
        }
      }
    }
    if (seen.isEmpty()) {
      throw first
          .unusable("there are no rows with values under " + columns + " to mark")
          .asNothingToMark();
    }
    if (unsettled() >= 0) {
      throw first
          .unusable(
              "there is no column %s; the rows have %s. Give a file whose rows name it"
                  .formatted(
                      columns.get(unsettled()),
                      String.join(", ", seen.stream().map(FieldName::quote).toList())))
          .asNothingToMark();
    }
  }

  private int unsettled() {
    return IntStream.range(0, settled.length)
        .filter(c -> settled[c] == FieldName.NO_FIT)
        .findFirst()
        .orElse(-1);
  }

  private int[] fit(String path) {
    if (fits.size() > NAMES_REMEMBERED) {
      fits.clear();
    }
    return fits.computeIfAbsent(
        path, unused -> names.stream().mapToInt(name -> name.fit(path)).toArray());
  }

  @Override
  public boolean next() throws IOException {
    if (!records.next()) {
      return false;
    }
    Arrays.fill(cells, CsvHeader.ABSENT);
    for (int cell = 0; cell < records.size(); cell++) {
      int[] fit = fit(records.name(cell));
      for (int c = 0; c < cells.length; c++) {
        if (fit[c] / 2 == settled[c] / 2) {
          claim(c, cell, fit[c]);
        }
      }
    }
    for (int c = 0; c < cells.length; c++) {
      if (cells[c] != CsvHeader.ABSENT) {
        refuseShared(c);
        columns.get(c).check(records, cells[c]);
      }
    }
    return true;
  }

  private void claim(int column, int cell, int fit) {
    int rival =
        cells[column] == CsvHeader.ABSENT
            ? FieldName.NO_FIT
            : fit(records.name(cells[column]))[column];
    if (fit == rival) {
      throw unusable(
          "row %s: column %s could be %s or %s; give its whole path, or rename one"
              .formatted(
                  row(),
                  columns.get(column),
                  FieldName.quote(records.name(cells[column])),
                  FieldName.quote(records.name(cell))));
    }
    cells[column] = fit < rival ? cell : cells[column];
  }

  private void refuseShared(int column) {
    for (int other = 0; other < column; other++) {
      if (cells[other] == cells[column]) {
        throw unusable(
            "the columns %s and %s both mean %s; list it once"
                .formatted(
                    columns.get(other),
                    columns.get(column),
                    FieldName.quote(records.name(cells[column]))));
      }
    }
  }

  @Override
  public double value(int column) {
    value = cells[column] == CsvHeader.ABSENT ? Double.NaN : records.number(cells[column]);
    return value;
  }

  @Override
  public int decimals() {
    return Decimal.fewestDecimals(value);
  }

  @Override
  public long[] tokens() {
    long[] row = new long[records.size()];
    Arrays.setAll(row, cell -> CellTokens.of(records, cell));
    return CellTokens.setOf(row, Arrays.stream(cells).boxed().toList());
  }

  @Override
  public String text(int column) {
    return cells[column] == CsvHeader.ABSENT ? "" : records.text(cells[column]);
  }

  @Override
  public boolean repeats(int column) {
    return cells[column] != CsvHeader.ABSENT && records.repeats(cells[column]);
  }

  @Override
  public double step(int column) {
    return records.step(cells[column]);
  }

  @Override
  public long row() {
    return records.row();
  }

  @Override
  public UnusableFile unusable(String problem) {
    return records.unusable(problem);
  }

  public int cell(int column) {
    return cells[column];
  }

  public RecordWriter writer(OutputStream out) throws IOException {
    return records.writer(out);
  }

  @Override
  public void close() throws IOException {
    records.close();
  }
}
