package org.attestream.audit.internal;

import java.time.Duration;
import java.time.Instant;

/**
 * Compares an entry's time with the verifier's own clock. Either may be the wrong one, so an entry
 * from the future is "could not check".
 */
public record ClockCheck(Instant now, Duration tolerance) {
  public static final String NAME = "time";

  public boolean isAhead(long time) {
    return Duration.between(now, Instant.ofEpochMilli(time)).compareTo(tolerance) > 0;
  }

  /** What to say of a time that {@link #isAhead}. */
  public String explain(long time) {
    return "the entry is dated %s, more than %s s after your clock's %s; if your clock is right, the provider dated it in the future"
        .formatted(Instant.ofEpochMilli(time), tolerance.toSeconds(), now);
  }
}
