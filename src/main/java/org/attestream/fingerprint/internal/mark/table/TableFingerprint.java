package org.attestream.fingerprint.internal.mark.table;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.FileAssessment;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.fingerprint.internal.container.LocalFile;
import org.attestream.fingerprint.internal.format.Records;
import org.attestream.fingerprint.internal.mark.table.column.Column;
import org.attestream.fingerprint.internal.mark.table.trace.TableTracer;

/** The table feed type behind the fingerprint interface. */
public record TableFingerprint(List<Column> columns) implements Fingerprint {
  @Override
  public boolean copiesDiffer() {
    return true;
  }

  @Override
  public Assessment assess(Master master) throws IOException {
    return TableAssessor.assess(master, columns).alone();
  }

  @Override
  public FileAssessment assessInFolder(Master file) throws IOException {
    return TableShards.assess(file, columns);
  }

  @Override
  public Assessment summarise(Map<String, Number> sums, int files) {
    return TableAssessor.summarise(columns, sums, files);
  }

  @Override
  public void writeCopy(Master master, MarkKey key, OutputStream out) throws IOException {
    TableCopy.write(LocalFile.of(master), columns, key, out);
  }

  @Override
  public boolean remakesExactly(Master master) throws IOException {
    return !Records.needsNativeCodec(LocalFile.of(master));
  }

  @Override
  public Trace trace(List<Master> masters, List<Candidate> candidates, Leak leak, double bound)
      throws IOException {
    return new TableTracer(columns, masters).trace(candidates, leak, bound);
  }
}
