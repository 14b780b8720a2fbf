package org.attestream.ledger.internal;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.attestream.merkle.Nodes;
import org.attestream.record.Body;
import org.attestream.record.Checkpoint;
import org.attestream.record.Domain;
import org.attestream.record.Entry;
import org.attestream.record.InclusionProof;
import org.attestream.record.Malformed;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.record.TreeHead;
import org.attestream.record.Upgrade;
import org.attestream.rules.Code;
import org.attestream.rules.LogState;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The append path. One thread takes all the writes that are waiting and commits them together, so
 * they share one lock and one flush. No outcome, a refusal included, is returned before that
 * commit.
 */
public final class Appender implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Appender.class);
  private static final int MAX_BATCH = 512;

  /**
   * A committed entry, with what its proof needs.
   *
   * @param upgrade the entry that upgraded the log to make way for this one
   */
  public record Committed(
      Entry entry, Checkpoint checkpoint, Nodes nodes, @Nullable RecordId upgrade) {
    public Receipt receipt() {
      return new Receipt(entry, InclusionProof.prove(entry.id().value(), checkpoint, nodes), null);
    }
  }

  /** The outcome of a write whose precondition did not hold. */
  public static final class PreconditionFailed extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private PreconditionFailed() {
      super(null, null, false, false);
    }
  }

  private static final class Write {
    final Body body;
    final Predicate<LogState> precondition;
    final CompletableFuture<Committed> outcome = new CompletableFuture<>();
    @Nullable Entry entry;
    @Nullable RecordId upgrade;
    @Nullable RuntimeException refusal;

    Write(Body body, Predicate<LogState> precondition) {
      this.body = body;
      this.precondition = precondition;
    }
  }

  private record Written(AppendState state, Nodes nodes) {}

  private final Jdbi jdbi;
  private final SigningKey provider;
  private final Domain domain;
  private final Checkpoints checkpoints;
  private final Clock clock;
  private final BlockingQueue<Write> waiting;
  private final Thread thread = new Thread(this::run, "appender");
  private final CommitDelay delay = new CommitDelay();
  private volatile boolean closed;

  /** Where the last commit left the log. It is stale if another server has appended since. */
  private @Nullable AppendState last;

  /** Valid for {@code last}. A failed batch clears that, which discards this too. */
  private StoredState.Cache cache = new StoredState.Cache();

  public Appender(
      Jdbi jdbi,
      SigningKey provider,
      Domain domain,
      Checkpoints checkpoints,
      Clock clock,
      int maxWaiting) {
    this.waiting = new ArrayBlockingQueue<>(maxWaiting);
    this.jdbi = jdbi;
    this.provider = provider;
    this.domain = domain;
    this.checkpoints = checkpoints;
    this.clock = clock;
    thread.setDaemon(true);
    thread.start();
  }

  /** Lets a caller refuse before it spends time on signatures. */
  public void requireRoom() {
    if (waiting.remainingCapacity() == 0) {
      throw busy();
    }
  }

  private static Refusal busy() {
    return new Refusal(Code.BUSY, "too many writes are waiting; try again in a moment");
  }

  /** The precondition is tested under the head's lock, on the state just before the entry. */
  public CompletableFuture<Committed> submit(Body body, Predicate<LogState> precondition) {
    Write write = new Write(body, precondition);
    if (!waiting.offer(write)) {
      throw busy();
    }
    if (closed && waiting.remove(write)) {
      throw new Refusal(Code.UNAVAILABLE, "the server is stopping; try again in a moment");
    }
    return write.outcome;
  }

  private void run() {
    while (!closed || !waiting.isEmpty()) {
      List<Write> writes = new ArrayList<>();
      try {
        Write first = waiting.poll(100, TimeUnit.MILLISECONDS);
        if (first != null) {
          writes.add(first);
          delay.await(() -> 1 + waiting.size());
          waiting.drainTo(writes, MAX_BATCH - 1);
          commit(writes);
        }
      } catch (InterruptedException | RuntimeException | Error e) {
        // Whatever happened, this thread must live on and every writer must get an answer.
        fail(writes, e);
      }
    }
  }

  private void commit(List<Write> writes) {
    long start = System.nanoTime();
    Written written = jdbi.inTransaction(sql -> write(sql, writes));
    // Counted before anyone is answered, so that a lone writer is never taken for two.
    delay.committed(writes.size() + waiting.size(), System.nanoTime() - start);
    last = written.state;
    TreeHead head = written.state.head().tree();
    Checkpoint checkpoint = head.size() == 0 ? null : checkpoints.signChecked(head);
    for (Write write : writes) {
      if (write.entry != null) {
        write.outcome.complete(
            new Committed(write.entry, requireNonNull(checkpoint), written.nodes, write.upgrade));
      } else {
        write.outcome.completeExceptionally(requireNonNull(write.refusal));
      }
    }
  }

  private Written write(Handle sql, List<Write> writes) {
    Head head = Head.lock(sql);
    StoredNodes stored = new StoredNodes(sql);
    checkpoints.requireExtendsPublished(head.tree(), stored);
    AppendState start = last;
    if (start == null || !start.head().equals(head)) {
      start = AppendState.load(head, stored);
      cache = new StoredState.Cache();
    }
    cache.trim();
    Batch batch =
        new Batch(
            sql,
            start,
            cache,
            provider.address(),
            writes.stream().map(write -> write.body).toList());
    long time = Math.max(clock.millis(), head.time());
    for (Write write : writes) {
      try {
        if (write.precondition.test(batch.state())) {
          addUpgradingIfUnused(batch, time, write);
        } else {
          write.refusal = new PreconditionFailed();
        }
      } catch (Refusal | Malformed e) {
        write.refusal = e;
      }
    }
    return new Written(batch.write(), batch.nodes());
  }

  /**
   * A log with no delivery has nothing that an auditor relies on, so an entry that needs version 2
   * upgrades it. The rules ask for the upgrade last, so an entry that is refused upgrades nothing.
   */
  private void addUpgradingIfUnused(Batch batch, long time, Write write) {
    try {
      write.entry = add(batch, time, write.body);
    } catch (Refusal e) {
      if (e.code() != Code.UPGRADE_REQUIRED || batch.state().hasDelivery()) {
        throw e;
      }
      write.upgrade = add(batch, time, new Upgrade(Upgrade.LATEST)).id();
      write.entry = add(batch, time, write.body);
    }
  }

  private Entry add(Batch batch, long time, Body body) {
    Entry entry = Entry.sign(batch.nextId(), time, batch.lastLeaf(), body, domain, provider);
    batch.add(entry);
    return entry;
  }

  private void fail(List<Write> writes, Throwable cause) {
    last = null;
    LOG.error("An append failed: {}", cause.toString().lines().findFirst().orElse(""));
    Refusal refusal =
        cause instanceof Refusal known
            ? known
            : new Refusal(
                Code.UNAVAILABLE,
                "the database did not confirm the write, so there is no receipt; send the same"
                    + " request again");
    writes.forEach(write -> write.outcome.completeExceptionally(refusal));
  }

  /** Finishes the writes that are waiting. */
  @Override
  public void close() {
    closed = true;
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
