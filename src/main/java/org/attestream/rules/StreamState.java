package org.attestream.rules;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.attestream.record.Early;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.jspecify.annotations.Nullable;

/**
 * All that the gate and the rules know of a stream.
 *
 * @param terms the entry with the terms in force, whose window (in milliseconds) and policy follow
 * @param changed the entry that gave the stream its status
 * @param cursor the next dataset is the feed's first one with an id above this
 * @param owed the oldest delivery after the last one that was reported in time or forgiven
 */
public record StreamState(
    StreamKey key,
    Status status,
    RecordId changed,
    RecordId terms,
    long window,
    Early early,
    RecordId cursor,
    @Nullable RecordId lastDelivery,
    @Nullable Owed owed) {
  /** Whether a stream flows. An open one may still be stopped by the gate. */
  public enum Status {
    OPEN,
    SUSPENDED,
    CLOSED;

    @JsonValue
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  StreamState withStatus(Status next, RecordId entry) {
    return new StreamState(key, next, entry, terms, window, early, cursor, lastDelivery, owed);
  }

  StreamState withTerms(RecordId id, Terms next) {
    return new StreamState(
        key,
        status,
        changed,
        id,
        next.window().toMillis(),
        next.early(),
        cursor,
        lastDelivery,
        owed);
  }

  StreamState owing(@Nullable Owed next) {
    return new StreamState(key, status, changed, terms, window, early, cursor, lastDelivery, next);
  }

  StreamState delivered(RecordId preparation, Owed delivery) {
    return new StreamState(
        key,
        status,
        changed,
        terms,
        window,
        early,
        preparation,
        delivery.delivery(),
        owed == null ? delivery : owed);
  }
}
