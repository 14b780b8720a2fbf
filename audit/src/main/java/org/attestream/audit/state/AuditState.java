package org.attestream.audit.state;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.attestream.internal.io.DurableFile;
import org.attestream.merkle.Merkle;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Entry;
import org.attestream.record.Feed;
import org.attestream.record.NewAnchorTarget;
import org.attestream.record.RecordId;
import org.attestream.record.TreeHead;
import org.attestream.record.Trust;
import org.attestream.rules.Marking;
import org.attestream.rules.Rules;
import org.jspecify.annotations.Nullable;

/**
 * The state of an audit in a folder. An audit that fails or dies before {@link #commit} leaves it
 * as it was: the big files only grow, and what lies beyond the committed size is written over. Not
 * thread-safe.
 */
public final class AuditState implements Closeable {
  private static final String SAVED = "state.json";
  private static final String RECORDS = "records.bin";
  private static final String NODES = "nodes.bin";
  private static final String KEYS = "keys.bin";

  /** While this exists, the key table may hold keys of entries that were never committed. */
  private static final String UNFINISHED = "unfinished";

  private final Path folder;
  private final boolean temporary;
  private final Deque<Closeable> open;
  private final Saved saved;
  private final Slots records;
  private final Slots nodes;
  private final KeyTable keys;
  private final FileTree tree;
  private final FileLogState log;
  private final Rules rules;
  private @Nullable AnchorTarget target;

  private AuditState(Path folder, Trust trust, boolean temporary, Deque<Closeable> open)
      throws IOException {
    this.folder = folder;
    this.temporary = temporary;
    this.open = open;
    open.push(
        DurableFile.openLocked(
            folder.resolve("lock"), "another audit is using " + folder + "; wait for it to end"));
    Path file = folder.resolve(SAVED);
    saved = Files.exists(file) ? Saved.read(file, trust) : Saved.empty(trust);
    long size = saved.head().size();
    records = new Slots(folder.resolve(RECORDS), FileLogState.RECORD_WIDTH);
    open.push(records);
    nodes = new Slots(folder.resolve(NODES), Merkle.HASH_LENGTH);
    open.push(nodes);
    if (size == 0) {
      Files.deleteIfExists(folder.resolve(KEYS));
    } else if (records.room() < size
        || !Files.exists(folder.resolve(KEYS))
        || Files.size(folder.resolve(KEYS)) < 48 * saved.keys()) {
      throw damaged(folder);
    }
    keys = new KeyTable(folder.resolve(KEYS), saved.salt(), saved.keys());
    open.push(keys);
    tree = new FileTree(nodes, size);
    if (!tree.head(size).equals(saved.head())) {
      throw damaged(folder);
    }
    if (size > 0 && Files.exists(folder.resolve(UNFINISHED))) {
      keys.forgetFrom(size);
    }
    if (!temporary) {
      DurableFile.replace(folder.resolve(UNFINISHED), new byte[0]);
    }
    log = new FileLogState(records, keys, tree, saved);
    if (saved.version() < Saved.VERSION) {
      log.indexDeliveries();
    }
    rules = new Rules(log, trust.provider());
    target = saved.target();
  }

  /** Continues from the folder's state, or starts one there. With no folder, nothing is kept. */
  public static AuditState open(@Nullable Path folder, Trust trust) throws IOException {
    Path place =
        folder == null
            ? Files.createTempDirectory("attestream-audit-")
            : Files.createDirectories(folder);
    Deque<Closeable> open = new ArrayDeque<>();
    try {
      return new AuditState(place, trust, folder == null, open);
    } catch (IOException | RuntimeException e) {
      closeAll(open);
      throw e;
    }
  }

  static IOException damaged(Path path) {
    return new IOException(
        "the audit's saved state in "
            + path
            + " is damaged; restore it, or audit from the start with a new --state folder");
  }

  /** What the last audit saw; size 0 if there was none. */
  public TreeHead seen() {
    return saved.head();
  }

  public Settled settled() {
    return saved.anchors();
  }

  FileLogState log() {
    return log;
  }

  public FileTree tree() {
    return tree;
  }

  /** Where the log last said that it is anchored. */
  public Optional<AnchorTarget> target() {
    return Optional.ofNullable(target);
  }

  /**
   * The old entries, in order, that must be given to {@link #recall} before any new one is applied.
   * Only a state saved by release 0.1.0 has any: it did not keep the feeds' marks.
   */
  public List<RecordId> forgotten() {
    return log.feedsWithoutMarks();
  }

  /** Takes one of the {@link #forgotten} entries, which the caller has held to its leaf hash. */
  public void recall(Entry entry) {
    Feed feed = Feed.of(entry.body());
    log.mark(new Marking(feed.name(), entry.id(), feed.opaque()));
  }

  /** How many entries were given to {@link #apply}, in this audit and the earlier ones. */
  public long applied() {
    return log.size();
  }

  /** The time of an entry that was given to {@link #apply}. */
  public long time(long index) {
    return log.time(index);
  }

  /**
   * Applies the rules to the next entry; they may throw a {@link Refusal}. Leaves the tree alone.
   */
  public void apply(Entry entry) {
    log.begin(entry.time());
    rules.apply(entry.id(), entry.time(), entry.body());
    if (entry.body() instanceof NewAnchorTarget next) {
      target = next.target();
    }
  }

  /** Saves the state as of the last entry that was applied. All of those must have passed. */
  public void commit(Settled anchors) throws IOException {
    if (temporary) {
      return;
    }
    records.force();
    nodes.force();
    keys.force();
    Saved next =
        new Saved(
            Saved.VERSION,
            saved.logKey(),
            saved.provider(),
            tree.head(applied()),
            saved.salt(),
            keys.count(),
            target,
            anchors,
            log.feeds(),
            log.streams(),
            log.upgraded().orElse(null),
            log.allMarkings(),
            log.moves());
    DurableFile.replace(folder.resolve(SAVED), next.bytes());
    Files.delete(folder.resolve(UNFINISHED));
  }

  private static void closeAll(Deque<Closeable> open) throws IOException {
    while (!open.isEmpty()) {
      open.pop().close();
    }
  }

  @Override
  public void close() throws IOException {
    closeAll(open);
    if (temporary) {
      try (Stream<Path> files = Files.list(folder)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(folder);
    }
  }
}
