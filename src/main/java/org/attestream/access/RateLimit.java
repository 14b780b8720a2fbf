package org.attestream.access;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import org.attestream.record.Hash;
import org.attestream.record.Nonce;

/**
 * Allows each network address a minute's requests at once, and then the steady rate (the generic
 * cell rate algorithm). Addresses share a fixed table by a salted hash, so memory never grows and
 * nobody can choose whose allowance to share. Thread-safe.
 */
public final class RateLimit {
  private static final int SLOTS = 1 << 16;
  private static final long MINUTE_MICROS = 60_000_000;

  /** One subscriber holds a whole IPv6 /64. */
  private static final int NETWORK_BYTES = 8;

  /** For each slot, when its allowance will be full again, in microseconds. */
  private final AtomicLongArray fullAt = new AtomicLongArray(SLOTS);

  private final byte[] salt = Nonce.random().bytes();
  private final long cost;
  private final Clock clock;

  public RateLimit(int perMinute, Clock clock) {
    this.cost = Math.max(1, MINUTE_MICROS / perMinute);
    this.clock = clock;
  }

  /** Counts a request and returns zero, or returns how long the caller must wait. */
  public Duration admit(InetAddress caller) {
    int slot = slot(caller);
    while (true) {
      long before = fullAt.get(slot);
      long now = clock.millis() * 1000;
      // The upper bound keeps a clock that was set back from locking callers out.
      long start = Math.min(Math.max(before, now), now + MINUTE_MICROS);
      long wait = start + cost - now - MINUTE_MICROS;
      if (fullAt.compareAndSet(slot, before, wait > 0 ? start : start + cost)) {
        return Duration.of(Math.max(wait, 0), ChronoUnit.MICROS);
      }
    }
  }

  private int slot(InetAddress caller) {
    byte[] salted =
        ByteBuffer.allocate(salt.length + NETWORK_BYTES)
            .put(salt)
            .put(Arrays.copyOf(caller.getAddress(), NETWORK_BYTES))
            .array();
    return ByteBuffer.wrap(Hash.sha256(salted).bytes()).getInt() & (SLOTS - 1);
  }
}
