package org.attestream.copies.internal;

import java.io.IOException;
import java.time.Duration;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;

/**
 * Background work that one server does at a time, and that any can resume from its saved position.
 * Its steps must be safe to repeat.
 */
public final class Chore {
  private static final int LOCK_CLASS = 5203;

  /** The work, from its saved position on. */
  @FunctionalInterface
  public interface Work {
    void run() throws IOException;
  }

  private final Jdbi jdbi;
  private final String name;

  public Chore(Jdbi jdbi, String name) {
    this.jdbi = jdbi;
    this.name = name;
  }

  /** Does nothing while another server or thread is at it. A holder's death frees the lock. */
  public void runAlone(Work work) throws IOException {
    try (Handle lock = jdbi.open()) {
      lock.useTransaction(
          sql -> {
            if (sql.select("SELECT pg_try_advisory_xact_lock(?, ?)", LOCK_CLASS, name.hashCode())
                .mapTo(Boolean.class)
                .one()) {
              work.run();
            }
          });
    }
  }

  public long position() {
    return jdbi.withHandle(
        sql ->
            sql.select("SELECT position FROM chores WHERE name = ?", name).mapTo(Long.class).one());
  }

  /** Whether no position was saved for that long. */
  public boolean hasRested(Duration time) {
    return jdbi.withHandle(
        sql ->
            sql.select(
                    "SELECT saved < now() - ? * interval '1 second' FROM chores WHERE name = ?",
                    time.toSeconds(),
                    name)
                .mapTo(Boolean.class)
                .one());
  }

  public void save(long position) {
    jdbi.useHandle(
        sql ->
            sql.execute(
                "UPDATE chores SET position = ?, saved = now() WHERE name = ?", position, name));
  }
}
