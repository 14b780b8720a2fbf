package org.attestream.client;

import java.time.Clock;
import java.time.Instant;
import java.util.function.Consumer;
import org.attestream.record.Receipt;
import org.attestream.record.Validity;
import org.attestream.rules.Code;
import org.jspecify.annotations.Nullable;

/** Compares the provider's times with this machine's clock. */
record ClockCheck(Clock clock, Consumer<String> warnings) {
  private static final long TOLERANCE = Validity.TOLERANCE.toMillis();

  /** For an entry that was appended just now. */
  void warnOfSkew(Receipt receipt) {
    long now = clock.millis();
    if (Math.abs(receipt.entry().time() - now) > TOLERANCE) {
      warn(receipt, now);
    }
  }

  /**
   * For a delivery that is saved. Its window runs from its time, so an early one costs the
   * consumer.
   *
   * @param signed when its consent was first signed, if that is known
   */
  void requireTimely(Fetched saved, @Nullable Long signed) {
    long time = saved.receipt().entry().time();
    if (signed != null && time < signed - TOLERANCE) {
      throw new Untrustworthy(
          "delivery %s is dated %s, but you signed for it at %s by this machine's clock, so its report is due that much sooner. It is saved as %s and %s, and 'status' shows the deadline. If this machine's clock is right, tell the provider"
              .formatted(
                  saved.receipt().id(),
                  Instant.ofEpochMilli(time),
                  Instant.ofEpochMilli(signed),
                  saved.file(),
                  saved.receiptFile()));
    }
    long now = clock.millis();
    if (time > now + TOLERANCE) {
      warn(saved.receipt(), now);
    }
  }

  private void warn(Receipt receipt, long now) {
    warnings.accept(
        "Record %s is dated %s, but this machine's clock reads %s. Deadlines follow the provider's clock; one of the two is wrong."
            .formatted(
                receipt.id(),
                Instant.ofEpochMilli(receipt.entry().time()),
                Instant.ofEpochMilli(now)));
  }

  /**
   * Says which clock to look at, if a statement that this client signed was refused for its time.
   */
  Refused explain(Refused refused) {
    boolean expired = refused.is(Code.STATEMENT_EXPIRED);
    if (!expired && !refused.is(Code.CLOCK_SKEW)) {
      return refused;
    }
    return new Refused(
        expired ? Code.STATEMENT_EXPIRED : Code.CLOCK_SKEW,
        "%s. This machine's clock reads %s. If that is %s, set it; if it is right, tell the provider that the server's clock is %s"
            .formatted(
                refused.getMessage(),
                Instant.ofEpochMilli(clock.millis()),
                expired ? "behind" : "ahead",
                expired ? "ahead" : "behind"));
  }
}
