package org.attestream.http;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/** Lets a few work at once, and a bounded line wait in order for a bounded time. Thread-safe. */
final class Turns {
  private final String work;
  private final Semaphore places;
  private final Semaphore turns;
  private final Duration patience;

  Turns(String work, int atOnce, int waiting, Duration patience) {
    this.work = work;
    this.places = new Semaphore(atOnce + waiting);
    this.turns = new Semaphore(atOnce, true);
    this.patience = patience;
  }

  /** Blocks until it is the caller's turn, or refuses. */
  void take() {
    if (!places.tryAcquire()) {
      throw busy("its line is full");
    }
    try {
      if (turns.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS)) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    places.release();
    throw busy("no turn came in time");
  }

  void giveBack() {
    turns.release();
    places.release();
  }

  private Refusal busy(String cause) {
    return new Refusal(
        Code.BUSY,
        "the server is busy " + work + " other files, and " + cause + "; try again in a moment");
  }
}
