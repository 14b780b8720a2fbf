package org.attestream.fingerprint.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.table.parquet.ParquetFile;

/** The table feed type behind the fingerprint interface. */
record TableFingerprint(List<Column> columns) implements Fingerprint {
  @Override
  public boolean copiesDiffer() {
    return true;
  }

  @Override
  public Assessment assess(Master master) throws IOException {
    return TableAssessor.assess(master, columns);
  }

  @Override
  public void writeCopy(Master master, MarkKey key, OutputStream out) throws IOException {
    if (ParquetFile.recognises(master.path())) {
      ParquetCopyWriter.write(master, columns, key, out);
      return;
    }
    try (MasterTable table = MasterTable.open(master, columns)) {
      if (table instanceof RecordMaster named && named.records() instanceof JsonRecords json) {
        JsonCopyWriter.write(named, json, columns, key, out);
      } else {
        CsvCopyWriter.write((CsvMaster) table, columns, key, out);
      }
    }
  }

  @Override
  public Trace trace(List<Master> masters, List<Candidate> candidates, Leak leak, double bound)
      throws IOException {
    return new TableTracer(columns, masters).trace(candidates, leak, bound);
  }
}
