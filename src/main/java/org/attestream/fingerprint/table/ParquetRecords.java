package org.attestream.fingerprint.table;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.table.parquet.ParquetField;
import org.attestream.fingerprint.table.parquet.ParquetFile;
import org.attestream.fingerprint.table.parquet.ParquetValues;
import org.attestream.record.Malformed;

/** The rows of a Parquet file, with one page of each wanted column in memory. */
final class ParquetRecords implements NamedRows {
  /** A type whose values lie further apart than this, in sigmas, would round the mark away. */
  private static final double MAX_STEP = 0.25;

  private final String name;
  private final ParquetFile file;
  private final List<ParquetField> fields;
  private final Object[] cells;
  private final Decimal scratch = new Decimal();
  private List<ParquetValues> values = List.of();
  private int group;
  private long left;
  private long row;

  ParquetRecords(String name, Path path, Predicate<String> wanted) throws IOException {
    this.name = name;
    try {
      file = new ParquetFile(path);
    } catch (Malformed e) {
      throw TextFile.unusable(name, String.valueOf(e.getMessage()));
    }
    fields = file.fields().stream().filter(field -> wanted.test(field.path())).toList();
    cells = new Object[fields.size()];
  }

  @Override
  public boolean next() {
    try {
      for (; left == 0; group++) {
        // Without a column that is read, nothing would check the number of rows claimed.
        if (group == file.groups()
            || (row > 0
                && fields.stream().allMatch(field -> field.kind() == ParquetField.Kind.LIST))) {
          return false;
        }
        values = fields.stream().map(field -> file.values(group, field)).toList();
        left =
            fields.stream().allMatch(field -> field.kind() == ParquetField.Kind.LIST)
                ? Math.min(1, file.rows(group))
                : file.rows(group);
      }
      Arrays.setAll(cells, cell -> values.get(cell).next().orElse(""));
    } catch (Malformed e) {
      throw unusable("row " + (row + 1) + ": " + e.getMessage());
    }
    left--;
    row++;
    return true;
  }

  @Override
  public int size() {
    return cells.length;
  }

  @Override
  public String name(int cell) {
    return fields.get(cell).path();
  }

  @Override
  public String text(int cell) {
    return textOf(cells[cell]).strip();
  }

  static String textOf(Object value) {
    return value instanceof byte[] text
        ? new String(text, StandardCharsets.UTF_8)
        : value.toString();
  }

  @Override
  public double number(int cell) {
    return numberOf(cells[cell], scratch);
  }

  /** A float counts as the shortest decimal that gives it, which is what a text export shows. */
  static double numberOf(Object value, Decimal scratch) {
    if (value instanceof Double number) {
      return Double.isFinite(number) ? number : Double.NaN;
    }
    if (value instanceof Float number) {
      return Float.isFinite(number) ? Decimal.shortest(number) : Double.NaN;
    }
    return scratch.parse(textOf(value)) ? scratch.value() : Double.NaN;
  }

  @Override
  public long token(int cell) {
    return cells[cell] instanceof Number number && Double.isNaN(number.doubleValue())
        ? CellTokens.BLANK
        : NamedRows.super.token(cell);
  }

  @Override
  public double step(int cell) {
    if (cells[cell] instanceof Float number) {
      return Math.ulp(number);
    }
    return cells[cell] instanceof BigDecimal number ? number.ulp().doubleValue() : 0;
  }

  @Override
  public void check(int cell, Column column) {
    switch (fields.get(cell).kind()) {
      case DOUBLE -> {}
      case TEXT -> column.refuseGrouped(text(cell), this);
      case FLOAT, FIXED -> {
        if (step(cell) > MAX_STEP * column.sigma() && column.carries(number(cell))) {
          throw unusable(
              "row %s: the type of column %s holds %s only in steps of %s, too coarse for a sigma of %s; store it as a double, or use a sigma of four steps or more"
                  .formatted(row, column, text(cell), (float) step(cell), column.sigmaText()));
        }
      }
      default ->
          throw unusable(
              "column %s holds %s values, which cannot be marked; choose a column of numbers"
                  .formatted(column, fields.get(cell).kind().name().toLowerCase(Locale.ROOT)));
    }
  }

  ParquetFile file() {
    return file;
  }

  ParquetField field(int cell) {
    return fields.get(cell);
  }

  @Override
  public long row() {
    return row;
  }

  @Override
  public UnusableFile unusable(String problem) {
    return TextFile.unusable(name, problem);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
