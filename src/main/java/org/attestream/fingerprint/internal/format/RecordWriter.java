package org.attestream.fingerprint.internal.format;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;

/** Writes a file again as its {@link Records} are read, keeping all but the edited cells. */
public interface RecordWriter extends Closeable {
  /** A pure function, and the same for a field in every row: Parquet applies it by column. */
  @FunctionalInterface
  interface Edit {
    /**
     * A new value of the same class, or empty to keep the cell. New text must need no escaping.
     *
     * @param stored a String, Double, Float or BigDecimal
     * @param number its value, or NaN if it is not a number
     */
    Optional<Object> apply(Object stored, double number);
  }

  /** Edits a cell of the current row. */
  void edit(int cell, Edit edit) throws IOException;

  /** Completes the copy after the last row. Neither this nor closing closes the stream. */
  void finish() throws IOException;

  @Override
  default void close() throws IOException {}
}
