package org.attestream.anchor;

import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/** Polls with exponential backoff until there is a result or a time limit passes. */
final class Backoff {
  private static final long FIRST_PAUSE_MILLIS = 20;
  private static final long MAX_PAUSE_MILLIS = 3000;

  private Backoff() {}

  static <T> Optional<T> await(Duration limit, Supplier<Optional<T>> attempt) {
    long start = System.nanoTime();
    for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(2 * pause, MAX_PAUSE_MILLIS)) {
      Optional<T> result = attempt.get();
      if (result.isPresent() || System.nanoTime() - start >= limit.toNanos()) {
        return result;
      }
      try {
        Thread.sleep(pause);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new AnchorFailed("interrupted while waiting for the chain");
      }
    }
  }
}
