package org.attestream.api;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * What became of one delivery.
 *
 * @param reports the first hundred derivatives that name it
 */
public record Usage(
    RecordId delivery,
    FeedName feed,
    Address consumer,
    RecordId preparation,
    long time,
    long deadline,
    Status status,
    List<RecordId> reports) {
  /** Whether and when the delivery was reported. */
  public enum Status {
    REPORTED,
    LATE,
    WAITING,
    MISSED;

    public static Status of(@Nullable Long firstReport, long deadline, long now) {
      if (firstReport != null) {
        return firstReport <= deadline ? REPORTED : LATE;
      }
      return now <= deadline ? WAITING : MISSED;
    }

    @JsonValue
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
