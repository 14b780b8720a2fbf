package org.attestream.ledger;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import org.attestream.api.LogVersion;
import org.attestream.ledger.internal.Appender;
import org.attestream.ledger.internal.Checkpoints;
import org.attestream.ledger.internal.Head;
import org.attestream.ledger.internal.StoredNodes;
import org.attestream.ledger.internal.StoredState;
import org.attestream.merkle.BadProof;
import org.attestream.merkle.Frontier;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Checkpoint;
import org.attestream.record.Domain;
import org.attestream.record.Endorsement;
import org.attestream.record.Entry;
import org.attestream.record.Genesis;
import org.attestream.record.Hash;
import org.attestream.record.InclusionProof;
import org.attestream.record.LogKey;
import org.attestream.record.Malformed;
import org.attestream.record.NewAnchorTarget;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.TreeHead;
import org.attestream.record.Trust;
import org.attestream.record.Upgrade;
import org.attestream.rules.Code;
import org.attestream.rules.LogState;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/**
 * The log: appends to it, and reads its entries with their proofs. Thread-safe; its calls block.
 */
public final class Ledger implements AutoCloseable {
  public static final int DEFAULT_QUEUED_WRITES = 1024;

  private final Jdbi jdbi;
  private final Genesis genesis;
  private final Domain domain;
  private final Clock clock;
  private final Checkpoints checkpoints;
  private final Appender appender;
  private volatile LongConsumer appendTimer = nanos -> {};

  private Ledger(
      Jdbi jdbi, Identity identity, Clock clock, Consumer<Checkpoint> store, int queuedWrites) {
    this.jdbi = jdbi;
    this.genesis = identity.genesis();
    this.domain = new Domain(genesis.logKey());
    this.clock = clock;
    this.checkpoints = new Checkpoints(identity.log(), store);
    this.appender =
        new Appender(jdbi, identity.provider(), domain, checkpoints, clock, queuedWrites);
  }

  /** Entry 0 of the database's log; empty if it has none yet. */
  public static Optional<Genesis> genesis(Jdbi jdbi) {
    return jdbi.withHandle(sql -> entry(sql, new RecordId(0))).map(entry -> (Genesis) entry.body());
  }

  /** Continues the database's log, which must be this identity's, or starts one. */
  public static Ledger open(Jdbi jdbi, Identity identity, Clock clock) {
    return open(jdbi, identity, clock, checkpoint -> {}, DEFAULT_QUEUED_WRITES);
  }

  /** The same; {@code store} is given each new largest checkpoint before it is published. */
  public static Ledger open(
      Jdbi jdbi, Identity identity, Clock clock, Consumer<Checkpoint> store, int queuedWrites) {
    Ledger ledger = new Ledger(jdbi, identity, clock, store, queuedWrites);
    try {
      ledger.start();
      return ledger;
    } catch (RuntimeException e) {
      ledger.close();
      throw e;
    }
  }

  private void start() {
    if (genesis(jdbi).isEmpty()) {
      try {
        append(genesis);
      } catch (Refusal e) {
        // Another server may have been first.
        if (genesis(jdbi).isEmpty()) {
          throw e;
        }
      }
    }
    Genesis found = genesis(jdbi).orElseThrow();
    if (!found.equals(genesis)) {
      throw new Refusal(
          Code.UNAVAILABLE,
          "the database holds the log "
              + found.logKey().origin()
              + " of provider "
              + found.provider()
              + ", which these keys did not write; use that log's data folder, or an empty"
              + " database");
    }
  }

  /**
   * Appends and signs nothing more unless the database extends this head, which {@code source}
   * names.
   */
  public void mustExtend(TreeHead head, String source) {
    checkpoints.mustExtend(head, source);
  }

  public Address provider() {
    return genesis.provider();
  }

  public LogKey logKey() {
    return genesis.logKey();
  }

  public Domain domain() {
    return domain;
  }

  /** The time that an entry appended now would get at the least. */
  public long now() {
    return clock.millis();
  }

  /**
   * Checks the parties' signatures and the rules, and returns once the entry is durable.
   *
   * @throws Refusal if nothing was appended, or with {@link Code#UNAVAILABLE} if that is unknown
   */
  public Appended append(Body body) {
    return appendIf(body, state -> true).orElseThrow();
  }

  /**
   * As {@link #append}, for a write that rests on what its caller read. Empty, with nothing
   * appended, unless the state just before the entry meets the precondition, which must be quick.
   */
  public Optional<Appended> appendIf(Body body, Predicate<LogState> precondition) {
    try {
      return Optional.of(created(submit(body, precondition).join()));
    } catch (CompletionException e) {
      return e.getCause() instanceof Appender.PreconditionFailed
          ? Optional.empty()
          : Optional.of(firstReceipt(body, e));
    }
  }

  private static Appended created(Appender.Committed committed) {
    return new Appended(committed.receipt(), true, committed.upgrade());
  }

  /**
   * As {@link #append}, but it does not block. The receipt is made on {@code quick}; only a
   * refusal, which may be a retry's, needs {@code blocking}.
   */
  public CompletableFuture<Appended> appendAsync(Body body, Executor quick, Executor blocking) {
    return submit(body, state -> true)
        .thenApplyAsync(Ledger::created, quick)
        .exceptionallyCompose(
            failure ->
                CompletableFuture.supplyAsync(
                    () -> firstReceipt(body, (CompletionException) failure), blocking));
  }

  private CompletableFuture<Appender.Committed> submit(
      Body body, Predicate<LogState> precondition) {
    appender.requireRoom();
    body.endorsements(domain).forEach(Ledger::requireValid);
    long start = System.nanoTime();
    return appender
        .submit(body, precondition)
        .whenComplete((committed, failure) -> appendTimer.accept(System.nanoTime() - start));
  }

  /** Throws the failure's cause, unless the write was a retry. */
  private Appended firstReceipt(Body body, CompletionException failure) {
    if (failure.getCause() instanceof Refusal refusal) {
      return refusal
          .earlier()
          .filter(id -> body.repeats(entry(id).body()))
          .map(id -> new Appended(receipt(id), false))
          .orElseThrow(() -> refusal);
    }
    throw failure.getCause() instanceof Malformed malformed ? malformed : failure;
  }

  /** Tells the timer how many nanoseconds each append took. It must not block. */
  public void timeAppends(LongConsumer timer) {
    appendTimer = timer;
  }

  /** Throws unless the database answers, takes writes, and extends all that was published. */
  public void requireWritable() {
    jdbi.withHandle(Head::read).requireKnownVersion();
    // Read before the head, so that an append in between cannot make the database look old.
    TreeHead published = checkpoints.newest();
    long size = checkpoint().head().size();
    if (published != null && size < published.size()) {
      throw Checkpoints.diverged(
          "it has " + size + " entries, but a checkpoint of " + published.size() + " was signed");
    }
    if (jdbi.withHandle(sql -> sql.select("SHOW transaction_read_only").mapTo(String.class).one())
        .equals("on")) {
      throw new Refusal(Code.UNAVAILABLE, "the database is read-only; connect to the primary");
    }
  }

  /** Refuses a signature that its claimed signer did not make for this log. */
  public static void requireValid(Endorsement endorsement) {
    Optional<String> problem = endorsement.problem();
    if (problem.isPresent()) {
      throw new Refusal(
          Code.WRONG_SIGNER,
          problem.get()
              + ". Sign exactly this statement, with that address's key, in this log's EIP-712"
              + " domain");
    }
  }

  /** Reads the rules' state as it is committed. Changes to it go nowhere. */
  public <T> T read(Function<LogState, T> reader) {
    return jdbi.withHandle(sql -> reader.apply(new StoredState(sql)));
  }

  public Entry entry(RecordId id) {
    return jdbi.withHandle(sql -> entry(sql, id)).orElseThrow(() -> notFound(id));
  }

  private static Optional<Entry> entry(Handle sql, RecordId id) {
    Optional<byte[]> bytes =
        sql.select("SELECT bytes FROM entries WHERE id = ?", id).mapTo(byte[].class).findOne();
    try {
      return bytes.map(Entry::parse);
    } catch (Malformed e) {
      throw Checkpoints.diverged("entry " + id + " is damaged: " + e.getMessage());
    }
  }

  static Refusal notFound(RecordId id) {
    return new Refusal(Code.NOT_FOUND, "there is no record " + id + " in this log");
  }

  public LogVersion version() {
    Head head = jdbi.withHandle(Head::read);
    return new LogVersion(head.version(), head.upgrade(), Upgrade.LATEST);
  }

  /** The newest committed head, signed. */
  public Checkpoint checkpoint() {
    return jdbi.withHandle(sql -> checkpoints.sign(Head.read(sql).tree(), new StoredNodes(sql)));
  }

  /** The head that the log had at an earlier size, signed. */
  public Checkpoint checkpoint(long size) {
    return jdbi.withHandle(
        sql -> {
          long newest = Head.read(sql).tree().size();
          if (size < 1 || size > newest) {
            throw new Refusal(
                Code.NOT_FOUND,
                "the log has " + newest + " entries, so it has no checkpoint of size " + size);
          }
          StoredNodes nodes = new StoredNodes(sql);
          return checkpoints.sign(
              new TreeHead(size, new Hash(Frontier.load(size, nodes).root())), nodes);
        });
  }

  /** The entry, proven against the newest checkpoint. */
  public Receipt receipt(RecordId id) {
    Entry entry = entry(id);
    return jdbi.withHandle(sql -> prove(sql, entry, Head.read(sql).tree(), null));
  }

  /** The entry, proven against an anchored head that covers it. */
  public Receipt receipt(RecordId id, TreeHead anchored, Receipt.AnchorLink anchor) {
    Entry entry = entry(id);
    return jdbi.withHandle(sql -> prove(sql, entry, anchored, anchor));
  }

  private Receipt prove(
      Handle sql, Entry entry, TreeHead head, Receipt.@Nullable AnchorLink anchor) {
    StoredNodes nodes = new StoredNodes(sql);
    InclusionProof proof =
        InclusionProof.prove(entry.id().value(), checkpoints.sign(head, nodes), nodes);
    try {
      proof.check(entry.leafHash());
    } catch (BadProof e) {
      throw Checkpoints.diverged(
          "entry " + entry.id() + " is not in the stored tree: " + e.getMessage());
    }
    return new Receipt(entry, proof, anchor);
  }

  /** The trust file: the genesis and every anchor target so far. */
  public Trust trust() {
    List<RecordId> ids =
        jdbi.withHandle(
            sql ->
                sql.select("SELECT id FROM records WHERE kind = 'anchor-target' ORDER BY id")
                    .mapTo(RecordId.class)
                    .list());
    return new Trust(
        logKey(),
        provider(),
        ids.stream().map(id -> ((NewAnchorTarget) entry(id).body()).target()).distinct().toList());
  }

  @Override
  public void close() {
    appender.close();
  }

  public LogReader reader() {
    return new LogReader(jdbi, checkpoints);
  }
}
