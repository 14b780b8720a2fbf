package org.attestream.distribution;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.attestream.ledger.Ledger;
import org.attestream.payload.PayloadStore;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Clears away abandoned offers and temporary files. Every server of a log may run one. */
public final class Sweeper implements AutoCloseable {
  public static final Duration OFFER_LIFETIME = Duration.ofDays(7);
  public static final Duration TRANSFER_LIFETIME = Duration.ofDays(30);

  private static final Logger LOG = LoggerFactory.getLogger(Sweeper.class);

  private final Ledger ledger;
  private final Deliveries deliveries;
  private final Transfers transfers;
  private final PayloadStore payloads;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "sweeper");
            thread.setDaemon(true);
            return thread;
          });

  /** Sweeps now, in the background, and at every interval. */
  @SuppressWarnings(
      "FutureReturnValueIgnored") // The task catches everything, and ends with close().
  public Sweeper(
      Ledger ledger,
      Deliveries deliveries,
      Transfers transfers,
      PayloadStore payloads,
      Duration every) {
    this.ledger = ledger;
    this.deliveries = deliveries;
    this.transfers = transfers;
    this.payloads = payloads;
    timer.scheduleWithFixedDelay(this::sweep, 0, every.toMillis(), TimeUnit.MILLISECONDS);
  }

  private void sweep() {
    try {
      payloads.tidy();
      // Refuses if the database is behind the published log, when a delivery would look abandoned.
      ledger.checkpoint();
      transfers.expire(TRANSFER_LIFETIME);
      deliveries.withdrawOffers(OFFER_LIFETIME);
    } catch (IOException | RuntimeException e) {
      if (!timer.isShutdown()) {
        LOG.warn(
            "Cleaning up failed, and will be tried again: {}",
            String.valueOf(e instanceof JdbiException ? e.getCause() : e));
      }
    }
  }

  @Override
  public void close() throws InterruptedException {
    timer.shutdown();
    if (!timer.awaitTermination(5, TimeUnit.SECONDS)) {
      timer.shutdownNow();
    }
  }
}
