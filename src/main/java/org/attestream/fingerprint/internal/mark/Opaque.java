package org.attestream.fingerprint.internal.mark;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.record.Hash;
import org.attestream.record.Json;

/** The feed type without a mark: any file, delivered as it is. */
record Opaque() implements Mark, Fingerprint {
  static final String TYPE = "opaque";
  static final int VERSION = 1;

  private static final String NO_MARK =
      "An opaque feed has no mark: all consumers get the same bytes, so a leak can be recognised"
          + " by its hash but accuses nobody.";

  @Override
  public String type() {
    return TYPE;
  }

  @Override
  public ObjectNode toJson() {
    return Json.object().put("type", TYPE).put("version", VERSION);
  }

  @Override
  public Fingerprint fingerprint() {
    return this;
  }

  @Override
  public boolean copiesDiffer() {
    return false;
  }

  @Override
  public Assessment assess(Master master) throws IOException {
    return new Assessment(List.of(NO_MARK), Map.of("bytes", Files.size(master.path())));
  }

  @Override
  public Assessment summarise(Map<String, Number> sums, int files) {
    return new Assessment(List.of(NO_MARK), sums);
  }

  @Override
  public void writeCopy(Master master, MarkKey key, OutputStream out) throws IOException {
    Files.copy(master.path(), out);
  }

  @Override
  public Trace trace(List<Master> masters, List<Candidate> candidates, Leak leak, double bound)
      throws IOException {
    Trace.checkBound(bound);
    Hash hash;
    try (InputStream in = Files.newInputStream(leak.path())) {
      hash = Hash.sha256(in);
    }
    List<Long> same = masters.stream().filter(m -> m.hash().equals(hash)).map(Master::id).toList();
    String finding =
        same.isEmpty()
            ? "The file is not an exact copy of any dataset."
            : "The file is an exact copy of a dataset.";
    return Trace.ofNobody(
        bound,
        new Trace.Matched("files", same.isEmpty() ? 0 : 1, 1, same),
        List.of(finding, NO_MARK));
  }
}
