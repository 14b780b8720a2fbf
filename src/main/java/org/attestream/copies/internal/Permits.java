package org.attestream.copies.internal;

import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/** A fair semaphore whose queue is bounded in length and in waiting time. Thread-safe. */
public final class Permits {
  public static final String MARKING = "marking";
  public static final String TRACING = "tracing";

  private final String work;
  private final Semaphore runningOrQueued;
  private final Semaphore running;
  private final Duration maxWait;

  public Permits(String work, int maxRunning, int maxQueued, Duration maxWait) {
    this.work = work;
    this.runningOrQueued = new Semaphore(maxRunning + maxQueued);
    this.running = new Semaphore(maxRunning, true);
    this.maxWait = maxWait;
  }

  /** Blocks until a permit is free, or refuses. */
  public Permit acquire() {
    if (!runningOrQueued.tryAcquire()) {
      throw busy("its line is full");
    }
    try {
      if (running.tryAcquire(maxWait.toMillis(), TimeUnit.MILLISECONDS)) {
        return new Permit(true);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    runningOrQueued.release();
    throw busy("no turn came in time");
  }

  /**
   * Blocks until a permit is free, for work that must not be refused. It takes no place in the
   * queue.
   */
  public Permit acquirePatiently() throws InterruptedIOException {
    try {
      running.acquire();
      return new Permit(false);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("stopped while waiting for a turn at " + work);
    }
  }

  private Refusal busy(String cause) {
    return new Refusal(
        Code.BUSY,
        "the server is busy " + work + " other files, and " + cause + "; try again in a moment");
  }

  /** One thread's permit. It may be closed early, and closing it again does nothing. */
  public final class Permit implements AutoCloseable {
    private final boolean queued;
    private boolean held = true;

    private Permit(boolean queued) {
      this.queued = queued;
    }

    @Override
    public void close() {
      if (held) {
        held = false;
        running.release();
        if (queued) {
          runningOrQueued.release();
        }
      }
    }
  }
}
