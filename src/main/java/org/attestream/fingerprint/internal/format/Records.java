package org.attestream.fingerprint.internal.format;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.function.Predicate;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.internal.container.LocalFile;
import org.attestream.fingerprint.internal.format.text.TextFile;
import org.attestream.fingerprint.table.parquet.ParquetFile;

/** A table whose rows name their own cells, as in JSON and Parquet. Not thread-safe. */
public interface Records extends Closeable {
  /** Opens the same file again. */
  interface Source {
    Records open() throws IOException;
  }

  /**
   * The source for a file, unless it is delimited text. A new format is added here.
   *
   * @param strict false for a leak, which is read as far as it is whole
   * @param wanted the paths of the cells that must be read; a format may leave out the others
   */
  static Optional<Source> detect(LocalFile file, boolean strict, Predicate<String> wanted)
      throws IOException {
    if (ParquetFile.recognises(file.path())) {
      return Optional.of(() -> new ParquetRecords(file, wanted));
    }
    return JsonRecords.detect(TextFile.of(file), strict);
  }

  static boolean isParquet(LocalFile file) throws IOException {
    return ParquetFile.recognises(file.path());
  }

  /** Whether writing the file again takes a codec whose output may differ between platforms. */
  static boolean needsNativeCodec(LocalFile file) throws IOException {
    if (!ParquetFile.recognises(file.path())) {
      return false;
    }
    try (ParquetFile parquet = new ParquetFile(file.path())) {
      return parquet.usesGzip();
    }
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

  /** A writer of this file's copy, to be asked for before the first row is read. */
  RecordWriter writer(OutputStream out) throws IOException;

  /** How a cell that is stored as text spells its value; empty for any other. */
  String spelling(int cell);

  /** Whether the cell holds a floating-point NaN, which stands for a missing value. */
  default boolean isNaN(int cell) {
    return false;
  }

  /** Whether the cell stood in the row before too, as a polygon's properties do at each corner. */
  default boolean repeats(int cell) {
    return false;
  }

  /** The name of the cell's type, if that is neither a number nor text. */
  default Optional<String> otherType(int cell) {
    return Optional.empty();
  }

  /** The least change that the cell's type can hold; 0 if there is no limit. */
  default double step(int cell) {
    return 0;
  }
}
