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
 * @param licence what the consumer signs with each delivery
 * @param from the dataset to go on from, or {@link #FIRST}; none that was received comes again
 * @param until the first Unix millisecond at which the stream delivers nothing
 */
public record Terms(
    StreamKey stream,
    Duration window,
    Early early,
    @Nullable Money price,
    @Nullable String share,
    @Nullable Licence licence,
    @Nullable RecordId from,
    @Nullable Long until)
    implements StreamChange {
  /** As {@code from}: the feed's first dataset, whether or not it is published yet. */
  public static final RecordId FIRST = new RecordId(0);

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
    if (until != null && (until < 0 || until > Json.MAX_INTEGER)) {
      throw new Malformed(until + " is not an end date in Unix milliseconds");
    }
  }

  /** Terms of version 1. */
  public Terms(
      StreamKey stream,
      Duration window,
      Early early,
      @Nullable Money price,
      @Nullable String share) {
    this(stream, window, early, price, share, null, null, null);
  }

  /** Reads all but the stream's name. */
  public static Terms read(StreamKey stream, Fields fields) {
    return new Terms(
        stream,
        Duration.ofMillis(fields.integer("window")),
        fields.has("early") ? fields.text("early", Early::parse) : Early.HOLD,
        Money.read(fields),
        fields.optionalText("share"),
        fields.has("licence") ? fields.object("licence", Licence::read) : null,
        fields.optionalId("from"),
        fields.has("until") ? fields.integer("until") : null);
  }

  /** Terms that use nothing new are of version 1, so that every client can sign for them. */
  @Override
  public Kind kind() {
    return licence == null && from == null && until == null ? Kind.TERMS : Kind.TERMS_V2;
  }

  @Override
  public ObjectNode toJson() {
    ObjectNode json =
        Money.write(price, stream.toJson())
            .put("window", window.toMillis())
            .put("early", early.toString())
            .put("share", share);
    if (kind() == Kind.TERMS_V2) {
      json.put("from", from == null ? null : from.value()).put("until", until);
      json.set("licence", licence == null ? null : licence.toJson());
    }
    return json;
  }
}
