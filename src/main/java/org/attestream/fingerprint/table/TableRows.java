package org.attestream.fingerprint.table;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.internal.container.LocalFile;
import org.attestream.fingerprint.internal.format.CsvScanner;
import org.attestream.fingerprint.internal.format.CsvWriter;
import org.attestream.fingerprint.internal.format.Records;
import org.attestream.fingerprint.internal.mark.table.TableFingerprint;
import org.attestream.fingerprint.internal.mark.table.column.Column;
import org.attestream.fingerprint.internal.mark.table.column.CsvMaster;

/** Cuts a table into smaller ones, reading its rows just as marking does. */
public final class TableRows {
  private final LocalFile master;
  private final List<Column> columns;

  public TableRows(Path file, TableMark mark) throws IOException {
    this.master = LocalFile.of(Master.of(0, file));
    this.columns = ((TableFingerprint) mark.fingerprint()).columns();
  }

  /** Only delimited text can be cut. */
  public static boolean canCut(Path file) throws IOException {
    return Records.detect(
            new LocalFile(String.valueOf(file.getFileName()), file), true, path -> true)
        .isEmpty();
  }

  /** How many rows stand under the header, blank ones aside. */
  public long count() throws IOException {
    long count = 0;
    try (CsvMaster table = new CsvMaster(master, columns)) {
      while (table.nextLine()) {
        count += counts(table) ? 1 : 0;
      }
    }
    return count;
  }

  /** Writes all down to the header, then the rows from {@code from} up to {@code to}, unchanged. */
  public void copy(long from, long to, Path target) throws IOException {
    try (CsvMaster table = new CsvMaster(master, columns);
        OutputStream out = Files.newOutputStream(target)) {
      CsvWriter writer = new CsvWriter(table.csv(), out);
      long row = 0;
      while (row < to && table.nextLine()) {
        if (!table.isData() || (counts(table) && row++ >= from)) {
          writer.endRow();
        }
      }
      writer.finish();
    }
  }

  private static boolean counts(CsvMaster table) {
    CsvScanner csv = table.csv();
    return table.isData() && !IntStream.range(0, csv.size()).allMatch(csv::isBlank);
  }
}
