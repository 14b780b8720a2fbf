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
  /** Version 1 has no word for a withdrawn delivery. "Waiting" is the one that blames nobody. */
  public Usage inVersionOne() {
    return status != Status.WITHDRAWN
        ? this
        : new Usage(
            delivery,
            feed,
            consumer,
            preparation,
            time,
            deadline,
            reports.isEmpty() ? Status.WAITING : Status.REPORTED,
            reports);
  }

  /** Whether and when the delivery was reported. */
  public enum Status {
    REPORTED,
    LATE,
    WAITING,
    MISSED,
    /** Its dataset was withdrawn, so it owes no report, and it has no timely one. */
    WITHDRAWN;

    public static Status of(@Nullable Long firstReport, long deadline, long now) {
      if (firstReport != null) {
        return firstReport <= deadline ? REPORTED : LATE;
      }
      return now <= deadline ? WAITING : MISSED;
    }

    /** The same, for a delivery whose dataset may be withdrawn. */
    public static Status of(
        @Nullable Long firstReport, long deadline, long now, boolean withdrawn) {
      Status status = of(firstReport, deadline, now);
      return withdrawn && status != REPORTED ? WITHDRAWN : status;
    }

    @JsonValue
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
