package org.attestream.http.internal.admission;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Interrupts the thread that made it, unless it is closed in time. */
public final class ReadDeadline implements AutoCloseable {
  private final Thread reader = Thread.currentThread();
  private final CompletableFuture<Boolean> inTime = new CompletableFuture<>();
  private final CompletableFuture<Void> settled;

  public ReadDeadline(Duration limit) {
    settled =
        inTime
            .completeOnTimeout(false, limit.toMillis(), TimeUnit.MILLISECONDS)
            .thenAccept(
                met -> {
                  if (!met) {
                    reader.interrupt();
                  }
                });
  }

  @Override
  public void close() {
    if (!inTime.complete(true)) {
      // The interrupt was meant for the read alone: wait for it, and clear it.
      settled.join();
      Thread.interrupted();
    }
  }
}
