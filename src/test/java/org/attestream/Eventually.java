package org.attestream;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits for another process or thread, which no test clock can move. */
public final class Eventually {
  private static final Duration LIMIT = Duration.ofSeconds(60);
  private static final long MIN_PAUSE_NANOS = 1_000_000;
  private static final long MAX_PAUSE_NANOS = 200_000_000;

  private Eventually() {}

  public static void holds(BooleanSupplier condition) {
    holds(LIMIT, condition);
  }

  public static void holds(Duration limit, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      long waited = System.nanoTime() - start;
      if (waited > limit.toNanos()) {
        throw new AssertionError("the condition did not hold within " + limit);
      }
      // A tenth of the wait so far: a short wait ends promptly, and a long one checks seldom.
      LockSupport.parkNanos(Math.min(Math.max(waited / 10, MIN_PAUSE_NANOS), MAX_PAUSE_NANOS));
    }
  }

  /** Waits until the process accepts connections on loopback, and fails if it ends first. */
  public static void listens(Process process, int port) {
    holds(
        () -> {
          if (!process.isAlive()) {
            throw new AssertionError("the process ended before it listened: " + process);
          }
          try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
          } catch (IOException e) {
            return false;
          }
        });
  }
}
