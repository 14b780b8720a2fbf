package org.attestream.internal.io;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** When a request to an Attestream server is sent again. */
public final class Retry {
  public static final int ATTEMPTS = 5;

  private static final long MAX_PAUSE_SECONDS = 30;
  private static final Set<Integer> TRANSIENT = Set.of(429, 502, 503, 504);

  private Retry() {}

  /** Whether an attempt, counted from 1, that got this HTTP status is followed by another. */
  public static boolean follows(int attempt, int status) {
    return attempt < ATTEMPTS && TRANSIENT.contains(status);
  }

  /** The pause that a {@code Retry-After} header asks for, capped; 0 unless it is in seconds. */
  public static long afterMillis(@Nullable String header) {
    return header != null && header.matches("[0-9]{1,18}")
        ? Math.min(Long.parseLong(header), MAX_PAUSE_SECONDS) * 1000
        : 0;
  }
}
