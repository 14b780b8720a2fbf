package org.attestream.fingerprint.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A feed of positions and a pool of consumers, for the fast and the slow tracing tests. */
abstract class TableTraceFixture {
  static final double SIGMA = 0.0005;
  static final Fingerprint POSITIONS = Tables.marking("0.0005", "LAT", "LON");
  static final List<Candidate> POOL = Tables.pool(50);

  final Random random = new Random(1);
  Tables tables;

  @BeforeEach
  void useFolder(@TempDir Path folder) {
    tables = new Tables(folder);
  }

  Trace trace(Fingerprint fingerprint, Master master, List<String> leak) throws IOException {
    return fingerprint.trace(List.of(master), POOL, tables.leak(leak), 1e-6);
  }

  List<String> noisy(List<String> lines, double sigmas) {
    return Tables.alter(lines, 6, value -> value + sigmas * SIGMA * random.nextGaussian());
  }
}
