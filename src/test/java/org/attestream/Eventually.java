package org.attestream;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits for another process or thread, which no test clock can move. */
public final class Eventually {
  private static final Duration LIMIT = Duration.ofSeconds(60);

  private Eventually() {}

  public static void holds(BooleanSupplier condition) {
    holds(LIMIT, condition);
  }

  public static void holds(Duration limit, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > limit.toNanos()) {
        throw new AssertionError("the condition did not hold within " + limit);
      }
      LockSupport.parkNanos(10_000_000);
    }
  }
}
