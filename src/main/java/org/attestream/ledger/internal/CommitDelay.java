package org.attestream.ledger.internal;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;

/**
 * The group-commit delay. A commit costs about as much as ten records, so under load a short wait
 * saves more than it takes. A lone writer never waits. Not thread-safe.
 */
final class CommitDelay {
  /** Larger batches save little more, and leave the other threads idle meanwhile. */
  private static final int TARGET_BATCH = 32;

  private static final long MAX_DELAY_NANOS = Duration.ofMillis(10).toNanos();
  private static final int POLLS = 8;

  private int expected;
  private long maxDelay;

  /** {@code writers} were in the commit, or came during it. */
  void committed(int writers, long nanos) {
    expected = Math.min(writers, TARGET_BATCH);
    maxDelay = Math.min(2 * nanos, MAX_DELAY_NANOS);
  }

  /**
   * Returns once as many writes are queued as the last commit had, or after twice that commit's
   * time.
   */
  void await(IntSupplier waiting) {
    long start = System.nanoTime();
    while (waiting.getAsInt() < expected && System.nanoTime() - start < maxDelay) {
      LockSupport.parkNanos(maxDelay / POLLS);
    }
  }
}
