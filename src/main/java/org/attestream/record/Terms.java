package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Opens a stream, or changes its terms from the next delivery on.
 *
 * @param window how long the consumer has to report each delivery
 * @param price what each delivery costs
 * @param share the provider's share of derivative sales, in percent, as a decimal
 */
public record Terms(
    StreamKey stream, Duration window, Early early, @Nullable Money price, @Nullable String share)
    implements StreamChange {
  private static final Duration MAX_WINDOW = Duration.ofDays(3650);

  public Terms {
    if (window.compareTo(MAX_WINDOW) > 0
        || window.isNegative()
        || window.toMillis() < 1
        || window.toNanos() % 1_000_000 != 0) {
      throw new Malformed("a window is a whole number of milliseconds, from 1 ms to 3650 days");
    }
    if (share != null && Money.decimal(share, "a share").compareTo(BigDecimal.valueOf(100)) > 0) {
      throw new Malformed("a share is a percentage from 0 to 100, not " + share);
    }
  }

  /** Reads all but the stream's name. */
  public static Terms read(StreamKey stream, Fields fields) {
    return new Terms(
        stream,
        Duration.ofMillis(fields.integer("window")),
        fields.has("early") ? fields.text("early", Early::parse) : Early.HOLD,
        Money.read(fields),
        fields.has("share") ? fields.text("share") : null);
  }

  @Override
  public Kind kind() {
    return Kind.TERMS;
  }

  @Override
  public ObjectNode toJson() {
    return Money.write(price, stream.toJson())
        .put("window", window.toMillis())
        .put("early", early.toString())
        .put("share", share);
  }
}
