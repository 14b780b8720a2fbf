package org.attestream.server;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.attestream.copies.LogFiles;
import org.attestream.internal.io.Parallel;
import org.attestream.payload.PayloadStore;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.jdbi.v3.core.Jdbi;

/** Looks for the files that a log names and that cannot be made again. Use it once. */
final class MissingPayloads {
  /** Asking a bucket is mostly waiting. */
  private static final int LOOKUP_THREADS = 16;

  private final LogFiles log;
  private final PayloadStore payloads;
  private long missing;
  private String first = "";

  MissingPayloads(Jdbi jdbi, PayloadStore payloads) {
    this.log = new LogFiles(jdbi, payloads);
    this.payloads = payloads;
  }

  /** A warning for the operator, if any file of the first {@code size} entries is missing. */
  Optional<String> check(long size) throws IOException {
    for (long from = 0; from < size; from += LogFiles.AT_ONCE) {
      for (Entry entry : log.entries(from, from + LogFiles.AT_ONCE)) {
        long before = missing;
        if (!log.masters(entry, names -> look(entry, names)) && missing == before) {
          note("the intact manifest of record " + entry.id());
        }
      }
    }
    return missing == 0
        ? Optional.empty()
        : Optional.of(
            "the payload store lacks %s of the files that the log names, the first being %s. Their datasets cannot be delivered or traced until you copy payloads/ back from a backup. If they are in a bucket, give --s3-bucket"
                .formatted(missing, first));
  }

  private void look(Entry entry, List<Hash> names) throws IOException {
    Parallel.inOrder(
        names.size(),
        Math.min(names.size(), LOOKUP_THREADS),
        file -> payloads.find(names.get(file)).isPresent(),
        (file, found) -> {
          if (!found) {
            note(names.get(file) + " of record " + entry.id());
          }
        });
  }

  private void note(String file) {
    if (missing++ == 0) {
      first = file;
    }
  }
}
