package org.attestream.fingerprint.table;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.attestream.fingerprint.GaussianPattern;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.table.parquet.ParquetCopy;
import org.attestream.fingerprint.table.parquet.ParquetField;

/** Writes a Parquet master again with its marked values replaced, each in its column's type. */
final class ParquetCopyWriter {
  private ParquetCopyWriter() {}

  static void write(Master master, List<Column> columns, MarkKey key, OutputStream out)
      throws IOException {
    List<FieldName> names = columns.stream().map(FieldName::new).toList();
    Predicate<String> wanted =
        path -> names.stream().anyMatch(name -> name.fit(path) < FieldName.NO_FIT);
    Path path = master.path();
    try (RecordMaster table =
        new RecordMaster(() -> new ParquetRecords(master.name(), path, wanted), columns)) {
      Census census = new Census(table, columns);
      while (table.next()) {
        for (int c = 0; c < columns.size(); c++) {
          census.admit(c, table.value(c));
        }
      }
      census.refuseUnmarked();
      ParquetRecords records = (ParquetRecords) table.records();
      Map<ParquetField, UnaryOperator<Object>> changes = new HashMap<>();
      Decimal scratch = new Decimal();
      for (int c = 0; c < columns.size(); c++) {
        Column column = columns.get(c);
        GaussianPattern pattern = column.pattern(key);
        changes.put(
            records.field(table.cell(c)),
            stored -> mark(stored, ParquetRecords.numberOf(stored, scratch), column, pattern));
      }
      ParquetCopy.write(records.file(), changes, out);
    }
  }

  private static Object mark(Object stored, double value, Column column, GaussianPattern pattern) {
    if (!column.carries(value)) {
      return stored;
    }
    if (stored instanceof byte[]) {
      return column
          .markedText(ParquetRecords.textOf(stored), value, pattern)
          .getBytes(StandardCharsets.UTF_8);
    }
    int decimals = column.decimals(value, Decimal.fewestDecimals(value));
    if (stored instanceof BigDecimal fixed) {
      int held = Math.min(decimals, fixed.scale());
      return BigDecimal.valueOf(column.marked(value, pattern, held), held);
    }
    double marked = column.marked(value, pattern, decimals) / Decimal.powerOfTen(decimals);
    if (stored instanceof Float) {
      return (float) marked;
    }
    return marked;
  }
}
