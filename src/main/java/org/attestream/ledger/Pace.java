package org.attestream.ledger;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;

/**
 * Decides how long a batch waits for company. A commit costs about as much as ten records, so under
 * load a short wait saves more than it takes. A lone writer never waits. Not thread-safe.
 */
final class Pace {
  /** Larger batches save little more, and leave the other threads idle meanwhile. */
  private static final int ENOUGH = 32;

  private static final long LONGEST_NANOS = Duration.ofMillis(10).toNanos();
  private static final int LOOKS = 8;

  private int expected;
  private long patience;

  /** {@code writers} were in the commit, or came during it. */
  void committed(int writers, long nanos) {
    expected = Math.min(writers, ENOUGH);
    patience = Math.min(2 * nanos, LONGEST_NANOS);
  }

  /** Returns once as many wait as wrote last time, or after twice that commit's time. */
  void gather(IntSupplier waiting) {
    long start = System.nanoTime();
    while (waiting.getAsInt() < expected && System.nanoTime() - start < patience) {
      LockSupport.parkNanos(patience / LOOKS);
    }
  }
}
