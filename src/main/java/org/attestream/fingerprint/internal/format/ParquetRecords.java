package org.attestream.fingerprint.internal.format;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.internal.container.LocalFile;
import org.attestream.fingerprint.table.parquet.ParquetCopy;
import org.attestream.fingerprint.table.parquet.ParquetField;
import org.attestream.fingerprint.table.parquet.ParquetFile;
import org.attestream.fingerprint.table.parquet.ParquetValues;
import org.attestream.record.Malformed;

/** The rows of a Parquet file, with one page of each wanted column in memory. */
final class ParquetRecords implements Records {
  private final LocalFile source;
  private final ParquetFile file;
  private final List<ParquetField> fields;
  private final Object[] cells;
  private final Decimal scratch = new Decimal();
  private List<ParquetValues> values = List.of();
  private int group;
  private long left;
  private long row;

  ParquetRecords(LocalFile source, Predicate<String> wanted) throws IOException {
    this.source = source;
    try {
      file = new ParquetFile(source.path());
    } catch (Malformed e) {
      throw source.unusable(String.valueOf(e.getMessage()));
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

  private static String textOf(Object value) {
    return value instanceof byte[] text
        ? new String(text, StandardCharsets.UTF_8)
        : value.toString();
  }

  @Override
  public double number(int cell) {
    return numberOf(cells[cell]);
  }

  /** A float counts as the shortest decimal that gives it, which is what a text export shows. */
  private double numberOf(Object value) {
    if (value instanceof Double number) {
      return Double.isFinite(number) ? number : Double.NaN;
    }
    if (value instanceof Float number) {
      return Float.isFinite(number) ? Decimal.shortest(number) : Double.NaN;
    }
    return scratch.parse(textOf(value)) ? scratch.value() : Double.NaN;
  }

  @Override
  public boolean isNaN(int cell) {
    return cells[cell] instanceof Number number && Double.isNaN(number.doubleValue());
  }

  @Override
  public double step(int cell) {
    if (cells[cell] instanceof Float number) {
      return Math.ulp(number);
    }
    return cells[cell] instanceof BigDecimal number ? number.ulp().doubleValue() : 0;
  }

  @Override
  public String spelling(int cell) {
    return cells[cell] instanceof byte[] ? text(cell) : "";
  }

  @Override
  public Optional<String> otherType(int cell) {
    ParquetField.Kind kind = fields.get(cell).kind();
    return switch (kind) {
      case DOUBLE, FLOAT, FIXED, TEXT -> Optional.empty();
      case BOOLEAN, DATE, TIMESTAMP, LIST, OTHER ->
          Optional.of(kind.name().toLowerCase(Locale.ROOT));
    };
  }

  @Override
  public RecordWriter writer(OutputStream out) {
    Map<ParquetField, UnaryOperator<Object>> changes = new HashMap<>();
    return new RecordWriter() {
      @Override
      public void edit(int cell, Edit edit) {
        changes.computeIfAbsent(fields.get(cell), field -> stored -> edited(stored, edit));
      }

      @Override
      public void finish() throws IOException {
        ParquetCopy.write(file, changes, out);
      }
    };
  }

  private Object edited(Object stored, RecordWriter.Edit edit) {
    return edit.apply(stored instanceof byte[] ? textOf(stored) : stored, numberOf(stored))
        .map(value -> value instanceof String text ? text.getBytes(StandardCharsets.UTF_8) : value)
        .orElse(stored);
  }

  @Override
  public long row() {
    return row;
  }

  @Override
  public UnusableFile unusable(String problem) {
    return source.unusable(problem);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
