package org.attestream.distribution;

import io.micronaut.context.annotation.Context;
import io.micronaut.context.annotation.Requires;
import io.micronaut.scheduling.annotation.Scheduled;
import jakarta.annotation.PreDestroy;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.attestream.copies.CopyCache;
import org.attestream.ledger.Ledger;
import org.attestream.payload.PayloadStore;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Clears away abandoned offers and temporary files. Every server of a log may run one. */
@Context
@Requires(bean = Ledger.class)
public final class Sweeper implements AutoCloseable {
  public static final Duration OFFER_LIFETIME = Duration.ofDays(7);
  public static final Duration TRANSFER_LIFETIME = Duration.ofDays(30);

  private static final Logger LOG = LoggerFactory.getLogger(Sweeper.class);

  private final Ledger ledger;
  private final Offers offers;
  private final CopyCache cache;
  private final Transfers transfers;
  private final PayloadStore payloads;
  private final Lock sweeping = new ReentrantLock();
  private volatile boolean closed;

  public Sweeper(
      Ledger ledger, Offers offers, CopyCache cache, Transfers transfers, PayloadStore payloads) {
    this.ledger = ledger;
    this.offers = offers;
    this.cache = cache;
    this.transfers = transfers;
    this.payloads = payloads;
  }

  /** Runs at the start too. */
  @Scheduled(fixedDelay = "10m")
  void sweep() {
    sweeping.lock();
    try {
      if (closed) {
        return;
      }
      payloads.tidy();
      // Refuses if the database is behind the published log, when a delivery would look abandoned.
      ledger.checkpoint();
      transfers.expire(TRANSFER_LIFETIME);
      offers.expire(OFFER_LIFETIME);
      cache.trim();
    } catch (IOException | RuntimeException e) {
      if (!closed) {
        LOG.warn(
            "Cleaning up failed, and will be tried again: {}",
            String.valueOf(e instanceof JdbiException ? e.getCause() : e));
      }
    } finally {
      sweeping.unlock();
    }
  }

  /** Gives a sweep under way time to finish, as the database and the store close next. */
  @PreDestroy
  @Override
  public void close() throws InterruptedException {
    closed = true;
    if (sweeping.tryLock(5, TimeUnit.SECONDS)) {
      sweeping.unlock();
    }
  }
}
