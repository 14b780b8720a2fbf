package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;

/**
 * When a party signed a statement, and until when the log may take it. Both are Unix milliseconds
 * by the signer's clock.
 */
public record Validity(long signed, long expires) {
  /** How far the signer's clock may run ahead of the provider's. */
  public static final Duration TOLERANCE = Duration.ofMinutes(5);

  public static final Duration MAX_LIFETIME = Duration.ofDays(7);

  public Validity {
    if (signed < 0
        || expires > Json.MAX_INTEGER
        || expires <= signed
        || expires - signed > MAX_LIFETIME.toMillis()) {
      throw new Malformed(
          "signed and expires are Unix milliseconds, and a statement expires from 1 ms to "
              + MAX_LIFETIME.toDays()
              + " days after it is signed");
    }
  }

  public static Validity from(long now, Duration lifetime) {
    return new Validity(now, now + lifetime.toMillis());
  }

  static Validity read(Fields fields) {
    return new Validity(fields.integer("signed"), fields.integer("expires"));
  }

  /** The first time that an entry with the statement may have. */
  public long earliest() {
    return signed - TOLERANCE.toMillis();
  }

  /** Whether an entry with the statement may have this time. */
  public boolean covers(long time) {
    return earliest() <= time && time <= expires;
  }

  ObjectNode write(ObjectNode json) {
    return json.put("signed", signed).put("expires", expires);
  }
}
