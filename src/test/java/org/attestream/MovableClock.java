package org.attestream;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** The real time, plus what a test has skipped; or a time that stands still. Thread-safe. */
public final class MovableClock extends Clock {
  private boolean movable = true;
  private long skipped;
  private @Nullable Long frozen;

  synchronized void forbidMoves() {
    movable = false;
  }

  private void requireMovable() {
    if (!movable) {
      throw new IllegalStateException(
          "other tests rely on this clock; use sharedWithMovingClock()");
    }
  }

  public synchronized void advance(Duration by) {
    requireMovable();
    skipped += by.toMillis();
    frozen = frozen == null ? null : frozen + by.toMillis();
  }

  /** Stands still at this Unix millisecond until {@link #resume}. */
  public synchronized void freezeAt(long millis) {
    requireMovable();
    frozen = millis;
  }

  /** Runs on from where it stood. */
  public synchronized void resume() {
    skipped = millis() - System.currentTimeMillis();
    frozen = null;
  }

  @Override
  public synchronized long millis() {
    return frozen != null ? frozen : System.currentTimeMillis() + skipped;
  }

  @Override
  public Instant instant() {
    return Instant.ofEpochMilli(millis());
  }

  @Override
  public ZoneId getZone() {
    return ZoneOffset.UTC;
  }

  @Override
  public Clock withZone(ZoneId zone) {
    throw new UnsupportedOperationException("the log's time is UTC");
  }
}
