package org.attestream.distribution;

import io.micronaut.context.annotation.Context;
import io.micronaut.context.annotation.Requires;
import io.micronaut.scheduling.annotation.Scheduled;
import jakarta.annotation.PreDestroy;
import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.attestream.copies.CopyCache;
import org.attestream.copies.internal.Chore;
import org.attestream.ledger.Ledger;
import org.attestream.payload.PayloadStore;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Schedules a server's background work, each part of which also runs at the start. None touches the
 * store while the database is behind the published log, when a delivery would look abandoned. Every
 * server of a log may run one.
 */
@Context
@Requires(bean = Ledger.class)
public final class Sweeper implements AutoCloseable {
  public static final Duration OFFER_LIFETIME = Duration.ofDays(7);
  public static final Duration TRANSFER_LIFETIME = Duration.ofDays(30);

  private static final Logger LOG = LoggerFactory.getLogger(Sweeper.class);

  private final Ledger ledger;
  private final Offers offers;
  private final LargeOffers large;
  private final CopyCache cache;
  private final StoreKeeper store;
  private final Transfers transfers;
  private final PayloadStore payloads;
  private final ReadWriteLock working = new ReentrantReadWriteLock();
  private final Set<String> failing = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;

  public Sweeper(
      Ledger ledger,
      Offers offers,
      LargeOffers large,
      CopyCache cache,
      StoreKeeper store,
      Transfers transfers,
      PayloadStore payloads) {
    this.ledger = ledger;
    this.offers = offers;
    this.large = large;
    this.cache = cache;
    this.store = store;
    this.transfers = transfers;
    this.payloads = payloads;
  }

  @Scheduled(fixedDelay = "10m")
  void sweep() {
    attempt(
        "Cleaning up",
        () -> {
          payloads.tidy();
          ledger.requireWritable();
          transfers.expire(TRANSFER_LIFETIME);
          offers.expire(OFFER_LIFETIME);
          store.sweep();
        });
  }

  /** Also keeps the cache within its size when nothing is added to it. */
  @Scheduled(fixedDelay = "1m")
  void trim() {
    attempt(
        "Trimming the copy cache",
        () -> {
          ledger.requireWritable();
          cache.trim();
        });
  }

  @Scheduled(fixedDelay = "1m")
  void adopt() {
    attempt(
        "Checking the payload store against the log",
        () -> {
          ledger.requireWritable();
          store.adopt();
        });
  }

  @Scheduled(fixedDelay = "5s", initialDelay = "5s")
  void watchQueue() {
    attempt("Taking offers from the queue", large::workIfWritable);
  }

  /** A failure that lasts is logged once. */
  private void attempt(String what, Chore.Work work) {
    working.readLock().lock();
    try {
      if (!closed) {
        work.run();
        if (failing.remove(what)) {
          LOG.info("{} works again", what);
        }
      }
    } catch (IOException | RuntimeException e) {
      if (!closed && failing.add(what)) {
        LOG.warn(
            "{} failed, and will be tried again: {}",
            what,
            String.valueOf(e instanceof JdbiException ? e.getCause() : e));
      }
    } finally {
      working.readLock().unlock();
    }
  }

  /** Gives work under way time to finish, as the database and the store close next. */
  @PreDestroy
  @Override
  public void close() throws InterruptedException {
    closed = true;
    store.stop();
    if (working.writeLock().tryLock(5, TimeUnit.SECONDS)) {
      working.writeLock().unlock();
    }
  }
}
