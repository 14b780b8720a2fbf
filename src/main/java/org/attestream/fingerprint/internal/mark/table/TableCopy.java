package org.attestream.fingerprint.internal.mark.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.attestream.fingerprint.GaussianPattern;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.internal.container.LocalFile;
import org.attestream.fingerprint.internal.format.CsvHeader;
import org.attestream.fingerprint.internal.format.CsvWriter;
import org.attestream.fingerprint.internal.format.FieldName;
import org.attestream.fingerprint.internal.format.RecordWriter;
import org.attestream.fingerprint.internal.format.Records;
import org.attestream.fingerprint.internal.mark.table.column.CellCounts;
import org.attestream.fingerprint.internal.mark.table.column.Column;
import org.attestream.fingerprint.internal.mark.table.column.CsvMaster;
import org.attestream.fingerprint.internal.mark.table.column.RecordMaster;

/** Writes a master again with its marked values replaced. */
final class TableCopy {
  private TableCopy() {}

  static void write(LocalFile file, List<Column> columns, MarkKey key, OutputStream out)
      throws IOException {
    List<FieldName> names = Column.names(columns).stream().map(FieldName::new).toList();
    Optional<Records.Source> source =
        Records.detect(
            file, true, path -> names.stream().anyMatch(name -> name.fit(path) < FieldName.NO_FIT));
    if (source.isPresent()) {
      try (RecordMaster table = new RecordMaster(source.get(), columns);
          RecordWriter writer = table.writer(out)) {
        copy(table, columns, key, writer);
      }
    } else {
      try (CsvMaster table = new CsvMaster(file, columns)) {
        copy(table, columns, key, new CsvWriter(table.csv(), out));
      }
    }
  }

  private static void copy(
      RecordMaster table, List<Column> columns, MarkKey key, RecordWriter writer)
      throws IOException {
    List<RecordWriter.Edit> edits = columns.stream().map(column -> column.edit(key)).toList();
    CellCounts counts = new CellCounts(table, columns);
    while (table.next()) {
      for (int c = 0; c < columns.size(); c++) {
        counts.admit(c, table.value(c));
        if (table.cell(c) != CsvHeader.ABSENT && !table.repeats(c)) {
          writer.edit(table.cell(c), edits.get(c));
        }
      }
    }
    counts.refuseUnmarked();
    writer.finish();
  }

  private static void copy(CsvMaster table, List<Column> columns, MarkKey key, CsvWriter writer)
      throws IOException {
    GaussianPattern[] patterns =
        columns.stream().map(column -> column.pattern(key)).toArray(GaussianPattern[]::new);
    int[] leftToRight =
        IntStream.range(0, columns.size())
            .boxed()
            .sorted(Comparator.comparingInt(table::cell))
            .mapToInt(Integer::intValue)
            .toArray();
    CellCounts counts = new CellCounts(table, columns);
    while (table.nextLine()) {
      for (int i = 0; i < leftToRight.length && table.isData(); i++) {
        int c = leftToRight[i];
        double value = table.value(c);
        if (counts.admit(c, value)) {
          Column column = columns.get(c);
          int decimals = column.decimals(value, table.decimals());
          long units = column.marked(value, patterns[c], decimals);
          writer.replace(table.cell(c), units, decimals, table.decimalMark());
        }
      }
      writer.endRow();
    }
    counts.refuseUnmarked();
    writer.finish();
  }
}
