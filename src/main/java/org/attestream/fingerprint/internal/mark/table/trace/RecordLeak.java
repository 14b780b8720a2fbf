package org.attestream.fingerprint.internal.mark.table.trace;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.attestream.fingerprint.internal.format.CsvHeader;
import org.attestream.fingerprint.internal.format.FieldName;
import org.attestream.fingerprint.internal.format.Records;
import org.attestream.fingerprint.internal.mark.table.column.CellTokens;
import org.attestream.fingerprint.internal.mark.table.column.Column;

/** A JSON or Parquet leak. Each name gets a position when it is first seen. */
final class RecordLeak implements LeakTable {
  private static final int MAX_NAMES = 4096;

  private final Records records;
  private final List<Column> columns;
  private final Map<String, Integer> positions = new LinkedHashMap<>();
  private final int[] cells = new int[MAX_NAMES];
  private int size;

  RecordLeak(Records records, List<Column> columns) {
    this.records = records;
    this.columns = columns;
    Arrays.fill(cells, CsvHeader.ABSENT);
  }

  @Override
  public boolean next() throws IOException {
    Arrays.fill(cells, 0, size, CsvHeader.ABSENT);
    size = 0;
    if (!records.next()) {
      return false;
    }
    for (int cell = 0; cell < records.size(); cell++) {
      // Rows read after damage have lost their wrapper's key.
      String name = FieldName.unwrapped(records.name(cell));
      if (positions.size() < MAX_NAMES) {
        positions.putIfAbsent(name, positions.size());
      }
      Integer position = positions.get(name);
      if (position != null) {
        cells[position] = cell;
        size = Math.max(size, position + 1);
      }
    }
    return true;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public double number(int cell) {
    return cells[cell] == CsvHeader.ABSENT ? Double.NaN : records.number(cells[cell]);
  }

  @Override
  public long token(int cell) {
    return cells[cell] == CsvHeader.ABSENT ? CellTokens.BLANK : CellTokens.of(records, cells[cell]);
  }

  @Override
  public List<Integer> named() {
    return Column.names(columns).stream().map(FieldName::new).map(this::position).toList();
  }

  private int position(FieldName name) {
    return positions.entrySet().stream()
        .filter(field -> name.fit(field.getKey()) < FieldName.NO_FIT)
        .min(Comparator.comparingInt(field -> name.fit(field.getKey())))
        .map(Map.Entry::getValue)
        .orElse(CsvHeader.ABSENT);
  }

  @Override
  public void close() throws IOException {
    records.close();
  }
}
