package org.attestream.server;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.attestream.audit.Check;
import org.attestream.audit.Verdict;
import org.attestream.audit.internal.UnknownEntries;
import org.attestream.audit.log.Audit;
import org.attestream.audit.log.AuditReport;
import org.attestream.audit.log.Finding;
import org.attestream.audit.source.LogSource;
import org.attestream.distribution.StoreKeeper;
import org.attestream.internal.io.Progress;
import org.attestream.ledger.Restorer;
import org.attestream.record.Checkpoint;
import org.attestream.record.Genesis;
import org.attestream.record.Trust;
import org.attestream.record.UnknownEntry;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings a database, empty or from an old backup, up to an export of its log. */
public final class Restoration {
  private static final Logger LOG = LoggerFactory.getLogger(Restoration.class);

  private Restoration() {}

  /**
   * Can be run again after a crash.
   *
   * @throws Refusal if the export is not this log's, fails its audit, or is older than what was
   *     published
   * @throws IOException if it cannot be read, or holds an entry of an unknown kind or version
   */
  public static Restorer.Result run(ServerSettings settings, LogSource export, Progress progress)
      throws IOException {
    return run(settings, export, progress, LOG::warn);
  }

  /** The same; {@code warnings} is told if the payload store lacks files that the log names. */
  public static Restorer.Result run(
      ServerSettings settings, LogSource export, Progress progress, Consumer<String> warnings)
      throws IOException {
    Checkpoint checkpoint = Checkpoint.parse(export.checkpoint());
    requireKnown(export);
    try (Closer closer = new Closer()) {
      Storage storage = Storage.open(settings, closer);
      storage.folder().keysAreInUse();
      Genesis genesis = storage.keys(checkpoint.origin()).genesis();
      audit(export, genesis);
      // Noted first, so that no server takes a half-restored database for the log.
      CheckpointFile published = closer.register(new CheckpointFile(storage.folder(), null));
      published.accept(checkpoint);
      Restorer.Result result;
      try (LogSource.Cursor entries = export.entries(0)) {
        long audited = checkpoint.head().size();
        result = Restorer.restore(storage.jdbi(), genesis, entries::next, audited, progress);
      }
      long known = published.newest().orElse(checkpoint).head().size();
      if (result.size() < known) {
        throw new Refusal(
            Code.UNAVAILABLE,
            "the database now has %s entries, but %s were published, so the server will still refuse writes; restore from a newer export, such as an auditor's"
                .formatted(result.size(), known));
      }
      StoreKeeper.adoptAgain(storage.jdbi());
      new MissingPayloads(
              storage.jdbi(), Payloads.open(settings.bucket, storage.folder(), closer).store())
          .check(result.size())
          .ifPresent(warnings);
      return result;
    }
  }

  /**
   * Comes before the storage is opened, which migrates it. Lines beyond the checkpoint count too,
   * since a party may hold their receipts.
   */
  private static void requireKnown(LogSource export) throws IOException {
    Optional<UnknownEntry> unknown = UnknownEntries.first(export);
    if (unknown.isPresent()) {
      Optional<Genesis> claimed = UnknownEntries.genesis(export);
      if (claimed.isPresent()) {
        audit(export, claimed.get());
      }
      throw tooNew(unknown.get().explanation());
    }
  }

  private static void audit(LogSource export, Genesis genesis) throws IOException {
    AuditReport report =
        Audit.of(new Trust(genesis.logKey(), genesis.provider(), List.of())).run(export);
    if (report.verdict() == Verdict.WRONG) {
      throw new Refusal(
          Code.UNAVAILABLE,
          "nothing was restored, as the export is not a sound copy of these keys' log: "
              + report.reason());
    }
    for (Finding finding : report.findings()) {
      if (finding.rule().equals(Check.VERSION)) {
        throw tooNew(finding.problem());
      }
    }
  }

  private static IOException tooNew(String explanation) {
    return new IOException(
        "nothing was restored, as the export could not be checked: " + explanation);
  }
}
