package org.attestream.audit.log;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.attestream.audit.Check;
import org.attestream.audit.source.LogSource;
import org.attestream.audit.source.Progress;
import org.attestream.audit.state.AuditState;
import org.attestream.merkle.Merkle;
import org.attestream.record.Domain;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.attestream.record.RecordId;
import org.attestream.record.Trust;

/** The one pass over the entries. Lines are inspected in parallel and replayed in order. */
final class EntryPass {
  private static final int CHUNK_BYTES = 128 << 10;
  private static final int THREADS = Runtime.getRuntime().availableProcessors();

  /** Enough work to keep the cores busy while a server sends its next page. */
  private static final int CHUNKS_AHEAD = Math.min(16 * THREADS, 128);

  private final Trust trust;
  private final Domain domain;
  private final AuditState state;
  private final Replay replay;
  private final Consumer<Entry> reader;
  private final List<Finding> findings = new ArrayList<>();
  private long read;
  private long signatures;

  EntryPass(Trust trust, AuditState state, Consumer<Entry> reader) {
    this.reader = reader;
    this.trust = trust;
    this.domain = new Domain(trust.logKey());
    this.state = state;
    this.replay = new Replay(trust, state);
  }

  long signatures() {
    return signatures;
  }

  /**
   * Reads up to {@code size} entries into the state. Only the first bad entry is reported, as later
   * ones would follow from it, but the tree is built to the end. The same goes for the first entry
   * of an unknown kind, which may change what later ones mean.
   */
  List<Finding> run(LogSource source, long size, Progress progress) throws IOException {
    // An export is the thing being vouched for, so its old lines are hashed again. That is cheap.
    read = source.live() ? state.tree().size() : 0;
    if (source.live() && !recall(source)) {
      return findings;
    }
    try (LogSource.Cursor cursor = source.entries(read)) {
      if (oldLinesMatch(cursor)) {
        inspectAndReplay(cursor, size, progress);
        if (read == size && !source.live() && cursor.next() != null) {
          findings.add(
              Finding.unknown(
                  "export",
                  "the export has lines beyond its checkpoint's "
                      + size
                      + " entries, and they were not checked; run 'export' again to finish it"));
        }
      }
    } catch (Malformed e) {
      findings.add(Inspected.malformed(read, e));
    }
    if (read < size
        && findings.stream().noneMatch(found -> found.outcome() == Check.Outcome.FAILED)) {
      findings.add(
          Finding.wrong(
              "truncation",
              read,
              "entries are missing from here on",
              "the checkpoint's " + size + " entries",
              read));
    }
    return findings;
  }

  private boolean oldLinesMatch(LogSource.Cursor cursor) throws IOException {
    Set<RecordId> forgotten = Set.copyOf(state.forgotten());
    for (byte[] line; read < state.tree().size() && (line = cursor.next()) != null; read++) {
      if (!matches(read, line)) {
        return false;
      }
      if (forgotten.contains(new RecordId(read))) {
        state.recall(Entry.parse(line));
      }
    }
    return read == state.tree().size();
  }

  /** Fetches just the old entries that the state needs again. */
  private boolean recall(LogSource server) throws IOException {
    for (RecordId id : state.forgotten()) {
      byte[] line;
      try (LogSource.Cursor cursor = server.entries(id.value())) {
        line = Objects.requireNonNullElse(cursor.next(), new byte[0]);
      } catch (Malformed e) {
        findings.add(Inspected.malformed(id.value(), e));
        return false;
      }
      if (!matches(id.value(), line)) {
        return false;
      }
      state.recall(Entry.parse(line));
    }
    return true;
  }

  private boolean matches(long index, byte[] line) {
    Hash leaf = new Hash(Merkle.leafHash(line));
    Hash seen = state.tree().leaf(index);
    if (!leaf.equals(seen)) {
      findings.add(
          Finding.wrong(
              "fork",
              index,
              "the entry is not the one that the last audit saw",
              "leaf hash " + seen,
              leaf));
    }
    return leaf.equals(seen);
  }

  private void inspectAndReplay(LogSource.Cursor cursor, long size, Progress progress)
      throws IOException {
    ExecutorService pool = Executors.newFixedThreadPool(THREADS);
    Deque<CompletableFuture<List<Inspected>>> ahead = new ArrayDeque<>();
    try {
      boolean more = true;
      while (more || !ahead.isEmpty()) {
        while (more && ahead.size() < CHUNKS_AHEAD) {
          long first = read;
          List<byte[]> lines = chunk(cursor, size);
          more = !lines.isEmpty();
          ahead.add(CompletableFuture.supplyAsync(() -> inspect(first, lines), pool));
        }
        ahead.remove().join().forEach(this::accept);
        progress.at(state.tree().size(), size);
      }
    } finally {
      pool.shutdownNow();
    }
  }

  private List<byte[]> chunk(LogSource.Cursor cursor, long size) throws IOException {
    List<byte[]> lines = new ArrayList<>();
    byte[] line;
    for (int bytes = 0;
        bytes < CHUNK_BYTES && read < size && (line = cursor.next()) != null;
        read++) {
      lines.add(line);
      // A tiny line still costs its hash and its finding.
      bytes += Math.max(line.length, 256);
    }
    return lines;
  }

  private List<Inspected> inspect(long first, List<byte[]> lines) {
    List<Inspected> inspected = new ArrayList<>(lines.size());
    for (byte[] line : lines) {
      inspected.add(Inspected.of(first + inspected.size(), line, domain, trust.provider()));
    }
    return inspected;
  }

  private void accept(Inspected line) {
    if (findings.isEmpty()) {
      replay.next(state.tree().size(), line).ifPresent(findings::add);
      signatures += line.entry() == null ? 0 : 1 + line.entry().body().signatures().size();
      if (findings.isEmpty()) {
        reader.accept(Objects.requireNonNull(line.entry()));
      }
    }
    state.tree().append(line.leaf());
  }
}
