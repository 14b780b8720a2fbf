package org.attestream.copies;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import org.attestream.record.Hash;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/** Lets one server and one thread at a time make a file again. A holder's death frees its lock. */
final class RemakeLocks {
  /** Each holder keeps a database connection, and needs another now and then. */
  private static final int MOST_HELD = 6;

  private static final int LOCK_CLASS = 5202;
  private static final Duration RETRY_EVERY = Duration.ofMillis(100);

  /** Gives a stored file, or nothing. */
  @FunctionalInterface
  interface Lookup<T> {
    Optional<T> find() throws IOException;
  }

  /** Makes the file and stores it, if there is room. */
  @FunctionalInterface
  interface Maker<T> {
    T make() throws IOException;
  }

  private final Jdbi jdbi;
  private final Semaphore held = new Semaphore(MOST_HELD, true);

  RemakeLocks(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  <T> T findOrMake(Hash name, Lookup<T> lookup, Maker<T> maker) throws IOException {
    try {
      while (true) {
        Optional<T> found = lookup.find();
        if (found.isEmpty()) {
          found = makeIfFree(name, lookup, maker);
        }
        if (found.isPresent()) {
          return found.get();
        }
        Thread.sleep(RETRY_EVERY.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("stopped while waiting for a copy");
    }
  }

  /** The handle is opened, not borrowed, so that the maker's own queries commit without it. */
  private <T> Optional<T> makeIfFree(Hash name, Lookup<T> lookup, Maker<T> maker)
      throws IOException, InterruptedException {
    held.acquire();
    try (Handle lock = jdbi.open()) {
      return lock.inTransaction(
          sql -> {
            if (!sql.select(
                    "SELECT pg_try_advisory_xact_lock(?, ?)",
                    LOCK_CLASS,
                    ByteBuffer.wrap(name.bytes()).getInt())
                .mapTo(Boolean.class)
                .one()) {
              return Optional.empty();
            }
            Optional<T> found = lookup.find();
            return found.isPresent() ? found : Optional.of(maker.make());
          });
    } finally {
      held.release();
    }
  }
}
