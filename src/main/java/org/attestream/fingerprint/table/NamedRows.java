package org.attestream.fingerprint.table;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.table.parquet.ParquetFile;

/** A table whose rows name their own cells, as in JSON and Parquet. Not thread-safe. */
interface NamedRows extends Closeable {
  /** Opens the same file again. */
  interface Source {
    NamedRows open() throws IOException;
  }

  /** The source for a file, unless it is delimited text. A leak is read without being strict. */
  static Optional<Source> detect(String name, Path path, boolean strict) throws IOException {
    if (ParquetFile.recognises(path)) {
      return Optional.of(() -> new ParquetRecords(name, path, field -> true));
    }
    return JsonRecords.detect(TextFile.of(name, path), strict);
  }

  boolean next() throws IOException;

  int size();

  /** A cell's dotted path. */
  String name(int cell);

  /** Empty if the cell is blank. */
  String text(int cell);

  /** NaN if the cell is not a number. */
  double number(int cell);

  long row();

  UnusableFile unusable(String problem);

  default long token(int cell) {
    double number = number(cell);
    return Double.isNaN(number) ? CellTokens.of(text(cell)) : CellTokens.of(number);
  }

  /** Whether the cell stood in the row before too, as a polygon's properties do at each corner. */
  default boolean repeats(int cell) {
    return false;
  }

  /** Refuses a cell of a marked column that cannot hold the mark, or can be read in two ways. */
  void check(int cell, Column column);

  /** The least change that the cell's type can hold; 0 if there is no limit. */
  default double step(int cell) {
    return 0;
  }
}
