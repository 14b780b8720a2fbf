package org.attestream.copies;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.attestream.internal.io.MappedManifest;
import org.attestream.ledger.internal.StoredState;
import org.attestream.payload.PayloadStore;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.Licence;
import org.attestream.record.Manifest;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Terms;
import org.attestream.rules.Marking;
import org.jdbi.v3.core.Jdbi;

/** Works out from the log which files the payload store must have. Thread-safe. */
public final class LogFiles {
  public static final int AT_ONCE = 1000;

  private final Jdbi jdbi;
  private final PayloadStore payloads;

  public LogFiles(Jdbi jdbi, PayloadStore payloads) {
    this.jdbi = jdbi;
    this.payloads = payloads;
  }

  /** The entries in this range of ids that name files: datasets, deliveries and some terms. */
  public List<Entry> entries(long from, long until) {
    return jdbi.withHandle(
        sql ->
            sql.select(
                    """
                    SELECT (SELECT bytes FROM entries WHERE id = r.id) FROM records r WHERE id >= ? AND id < ?
                      AND (kind IN ('preparation', 'delivery') OR licence IS NOT NULL) ORDER BY id\
                    """,
                    from,
                    until)
                .mapTo(byte[].class)
                .map(Entry::parse)
                .list());
  }

  /**
   * Gives the names of the entry's files that cannot be made again: a licence, a master, or a
   * folder's manifest, plan and files.
   *
   * @return false if a folder's files are unknown, as its manifest is missing or damaged
   */
  public boolean masters(Entry entry, PayloadStore.Names sink) throws IOException {
    Licence licence = entry.body() instanceof Terms terms ? terms.licence() : null;
    if (licence != null) {
      sink.accept(List.of(licence.hash()));
    }
    if (!(entry.body() instanceof Preparation dataset)) {
      return true;
    }
    Hash master = dataset.payloadHash();
    sink.accept(List.of(master));
    if (dataset.files() == null) {
      return true;
    }
    RecordId mark =
        Marking.inForce(
                jdbi.withHandle(sql -> new StoredState(sql).markings(dataset.feed())), entry.id())
            .orElseThrow()
            .record();
    sink.accept(List.of(StoredFolder.planName(dataset, mark)));
    if (!payloads.isIntact(master)) {
      return false;
    }
    Manifest manifest = MappedManifest.read(payloads.path(master));
    for (int from = 0; from < manifest.size(); from += AT_ONCE) {
      sink.accept(
          IntStream.range(from, Math.min(manifest.size(), from + AT_ONCE))
              .mapToObj(manifest::hash)
              .toList());
    }
    return true;
  }
}
