package org.attestream.fingerprint.internal.mark.table.column;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.internal.container.DataFile;
import org.attestream.fingerprint.internal.format.CsvHeader;
import org.attestream.fingerprint.internal.format.CsvScanner;
import org.attestream.fingerprint.internal.format.Decimal;
import org.attestream.fingerprint.internal.format.FieldName;
import org.attestream.fingerprint.internal.format.text.TextFile;
import org.attestream.record.Malformed;

/** A CSV or TSV master. Refuses what could be read in two ways. Not thread-safe. */
public final class CsvMaster implements MasterTable {
  private static final int ROWS_TO_SETTLE_DECIMAL_MARK = 10_000;
  private static final int NAMES_SHOWN = 30;

  private final TextFile file;
  private final List<Column> columns;
  private final CsvHeader header;
  private final int[] cells;
  private final char decimalMark;
  private final CsvScanner csv;
  private final Decimal number = new Decimal();

  public CsvMaster(DataFile master, List<Column> columns) throws IOException {
    this.file = TextFile.of(master);
    this.columns = columns;
    this.header = findHeader(file, columns);
    this.cells = header.cells().stream().mapToInt(Integer::intValue).toArray();
    this.decimalMark = findDecimalMark(file, header);
    this.csv = new CsvScanner(file, header.separator(), true);
  }

  private static CsvHeader findHeader(TextFile file, List<Column> columns) throws IOException {
    CsvHeader header = CsvHeader.find(file, Column.names(columns));
    if (header != null && header.named() == columns.size()) {
      return header;
    }
    Column missing = columns.get(header == null ? 0 : header.cells().indexOf(CsvHeader.ABSENT));
    long row = header == null ? 1 : header.row();
    StringJoiner found = new StringJoiner(", ").setEmptyValue("nothing readable");
    try (CsvScanner csv = new CsvScanner(file, header == null ? ',' : header.separator(), false)) {
      while (csv.next() && csv.row() <= row) {
        for (int i = 0; csv.row() == row && i < Math.min(csv.size(), NAMES_SHOWN); i++) {
          found.add(Malformed.quote(csv.text(i)));
        }
      }
    }
    throw file.unusable(
            "there is no column %s; row %s has %s. Give a CSV, TSV, JSON or Parquet file that names it"
                .formatted(missing, row, found))
        .asNothingToMark();
  }

  /** The first marked value that can be read in only one way settles it. */
  private static char findDecimalMark(TextFile file, CsvHeader header) throws IOException {
    Decimal number = new Decimal();
    Map<Character, String> ambiguous = new TreeMap<>();
    char elsewhere = Decimal.NO_MARK;
    try (CsvScanner csv = new CsvScanner(file, header.separator(), true)) {
      while (csv.next() && (ambiguous.isEmpty() || csv.row() < ROWS_TO_SETTLE_DECIMAL_MARK)) {
        for (int i = 0; csv.row() > header.row() && i < csv.size(); i++) {
          if (!csv.parse(i, number) || number.mark() == Decimal.NO_MARK) {
            continue;
          }
          if (!header.cells().contains(i)) {
            elsewhere = number.mayBeGrouped() ? elsewhere : number.mark();
          } else if (!number.mayBeGrouped()) {
            return number.mark();
          } else if (!ambiguous.containsKey(number.mark())) {
            ambiguous.put(number.mark(), "row " + csv.row() + ": " + Malformed.quote(csv.text(i)));
          }
        }
      }
    }
    boolean commasElsewhere = elsewhere == ',' && header.separator() != ',';
    if (!ambiguous.containsKey(',') && (ambiguous.isEmpty() || !commasElsewhere)) {
      return commasElsewhere ? ',' : '.';
    }
    if (!ambiguous.containsKey('.')
        && (elsewhere == ',' || (header.separator() == ';' && elsewhere != '.'))) {
      return ',';
    }
    throw file.unusable(
        ambiguous.values().iterator().next()
            + " may have a decimal mark or a thousands separator; save the file with decimal"
            + " points and no thousands separators");
  }

  @Override
  public boolean next() throws IOException {
    while (nextLine()) {
      if (isData()) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next row of the file, which may be a title, the header or blank. */
  public boolean nextLine() throws IOException {
    if (!csv.next()) {
      return false;
    }
    if (csv.row() == header.row()) {
      refuseRepeatedNames();
    }
    for (int i = header.width(); i < csv.size() && isData(); i++) {
      if (!csv.isBlank(i)) {
        throw csv.unusable(
            "it has %s cells but the header has %s; put quotes around cells that hold the separator"
                .formatted(csv.size(), header.width()));
      }
    }
    return true;
  }

  private void refuseRepeatedNames() {
    for (int c = 0; c < cells.length; c++) {
      String name = csv.text(cells[c]);
      boolean exact = name.equals(columns.get(c).name());
      for (int i = 0; i < csv.size(); i++) {
        String other = csv.text(i);
        if (i != cells[c]
            && (exact ? other.equals(name) : FieldName.fold(other).equals(FieldName.fold(name)))) {
          throw csv.unusable("two columns are named " + columns.get(c) + "; rename one");
        }
      }
    }
  }

  public boolean isData() {
    return csv.row() > header.row();
  }

  @Override
  public double value(int column) {
    if (!csv.parse(cells[column], number)) {
      return Double.NaN;
    }
    if (number.mark() == decimalMark || number.mark() == Decimal.NO_MARK) {
      return number.value();
    }
    throw csv.unusable(
        ("column %s has %s, but other values have the decimal mark \"%s\"; use one decimal mark and"
                + " no thousands separators")
            .formatted(columns.get(column), Malformed.quote(csv.text(cells[column])), decimalMark));
  }

  @Override
  public long[] tokens() {
    long[] row = new long[csv.size()];
    Arrays.setAll(row, cell -> CellTokens.of(csv, cell, number));
    return CellTokens.setOf(row, header.cells());
  }

  @Override
  public String text(int column) {
    return csv.isBlank(cells[column]) ? "" : csv.text(cells[column]);
  }

  @Override
  public long row() {
    return csv.row();
  }

  @Override
  public UnusableFile unusable(String problem) {
    return file.unusable(problem);
  }

  @Override
  public int decimals() {
    return number.decimals();
  }

  public int cell(int column) {
    return cells[column];
  }

  public char decimalMark() {
    return decimalMark;
  }

  public CsvScanner csv() {
    return csv;
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }
}
