package org.attestream.fingerprint.internal.mark.table.column;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.internal.container.LocalFile;
import org.attestream.fingerprint.internal.format.Records;

/**
 * A master in any format, read row by row. Refuses what could be read in two ways. Not thread-safe.
 */
public interface MasterTable extends Closeable {
  static MasterTable open(Master master, List<Column> columns) throws IOException {
    LocalFile file = LocalFile.of(master);
    Optional<Records.Source> source = Records.detect(file, true, path -> true);
    return source.isPresent()
        ? new RecordMaster(source.get(), columns)
        : new CsvMaster(file, columns);
  }

  /** Moves to the next row of data. */
  boolean next() throws IOException;

  /** The row's value in a marked column, or NaN if that is not a number. */
  double value(int column);

  /** How many decimals the {@link #value} just read was written with. */
  int decimals();

  /** The row's other cells, as {@link CellTokens#setOf} gives them. */
  long[] tokens();

  /** The row's cell in a marked column, for messages; empty if it is blank. */
  String text(int column);

  /** The row's number, for messages. */
  long row();

  UnusableFile unusable(String problem);

  /** Whether the row's cell in a marked column is the very cell that an earlier row had. */
  default boolean repeats(int column) {
    return false;
  }

  /** The least change that the type of the row's cell can hold; 0 if there is no limit. */
  default double step(int column) {
    return 0;
  }
}
