package org.attestream.fingerprint.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** One master that can be saved in any format, for the fast and the slow tests of formats. */
abstract class TableFormatsFixture {
  static final Fingerprint POSITIONS = Tables.marking("0.0005", "LAT", "LON");
  static final Path GOLDEN = Path.of("src/test/resources/golden/table-v1");

  Path folder;
  Tables tables;
  Master csv;

  @BeforeEach
  void useFolder(@TempDir Path temporary) throws IOException {
    folder = temporary;
    tables = new Tables(folder);
    csv = tables.master(1, Tables.positions(1, 200));
  }

  Master masterIn(Format format) throws Exception {
    return Master.of(1, format.save(Format.CSV.rows(csv.path()), folder));
  }

  Path copy(Master master) throws IOException {
    return tables.leak(Tables.copy(POSITIONS, master, 7)).path();
  }

  List<String> accused(Master master, Leak leak) throws IOException {
    return POSITIONS.trace(List.of(master), Tables.pool(20), leak, 1e-6).accused();
  }
}
