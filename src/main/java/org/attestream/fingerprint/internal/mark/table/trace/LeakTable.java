package org.attestream.fingerprint.internal.mark.table.trace;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.internal.container.LocalFile;
import org.attestream.fingerprint.internal.format.Records;
import org.attestream.fingerprint.internal.format.text.TextFile;
import org.attestream.fingerprint.internal.mark.table.column.Column;

/**
 * A leak in any format, read row by row as far as it is whole. A cell's position means the same in
 * every row. Not thread-safe.
 */
interface LeakTable extends Closeable {
  static LeakTable open(Leak leak, List<Column> columns) throws IOException {
    LocalFile file = new LocalFile(leak.name(), leak.path());
    Optional<LeakTable> archive = ArchiveLeak.open(file, columns);
    return archive.isPresent() ? archive.get() : ofOneFile(file, columns);
  }

  static LeakTable ofOneFile(LocalFile file, List<Column> columns) throws IOException {
    Optional<Records.Source> source = Records.detect(file, false, path -> true);
    return source.isPresent()
        ? new RecordLeak(source.get().open(), columns)
        : new CsvLeak(TextFile.of(file), columns);
  }

  boolean next() throws IOException;

  /** How many cells this row has. */
  int size();

  /** A cell's value, or NaN if that is not a number. */
  double number(int cell);

  /** A cell's digest, as {@link CellTokens} makes them. */
  long token(int cell);

  /**
   * For each marked column, the cell that the leak names so, or {@link CsvHeader#ABSENT}. Ask after
   * the last row: in JSON, any row may bring a new name.
   */
  List<Integer> named();
}
