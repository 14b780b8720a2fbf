package org.attestream.rules;

import java.time.Instant;
import java.util.Optional;
import org.attestream.record.RecordId;
import org.attestream.record.Reinstatement;
import org.attestream.record.StreamChange;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.attestream.rules.StreamState.Status;
import org.jspecify.annotations.Nullable;

/** The rules for opening, suspending, reinstating and closing a stream. */
final class StreamRules {
  private StreamRules() {}

  /** The stream's state after the change. */
  static StreamState next(LogState state, RecordId id, long time, StreamChange change) {
    FeedState feed = Rules.feed(state, change.stream().feed());
    Optional<StreamState> known = state.stream(change.stream());
    if (change instanceof Terms terms) {
      return known.isPresent() && known.get().status() != Status.CLOSED
          ? known.get().withTerms(id, terms)
          : open(feed, known.orElse(null), id, terms);
    }
    StreamState stream = known.orElseThrow(() -> Gate.unknown(change.stream()));
    if (stream.status() == Status.CLOSED) {
      throw Gate.closed(stream);
    }
    if (change instanceof Suspension suspension) {
      return suspend(stream, id, time, suspension.missed());
    }
    return change instanceof Reinstatement
        ? reinstate(stream, id, time)
        : stream.withStatus(Status.CLOSED, id);
  }

  /** A stream starts at the feed's newest dataset. A reopened one gets nothing twice. */
  private static StreamState open(
      FeedState feed, @Nullable StreamState closed, RecordId id, Terms terms) {
    long cursor = feed.newest() == null ? 0 : feed.newest().value() - 1;
    if (closed != null) {
      cursor = Math.max(cursor, closed.cursor().value());
    }
    return new StreamState(
        terms.stream(),
        Status.OPEN,
        id,
        id,
        terms.window().toMillis(),
        terms.early(),
        new RecordId(cursor),
        closed == null ? null : closed.lastDelivery(),
        null);
  }

  private static StreamState suspend(
      StreamState stream, RecordId id, long time, @Nullable RecordId missed) {
    if (stream.status() == Status.SUSPENDED) {
      throw Refusal.clash(
          Code.NO_CHANGE,
          stream.key() + " is already suspended (record " + stream.changed() + ")",
          stream.changed());
    }
    Owed owed = stream.owed();
    if (missed != null
        && (owed == null || !owed.delivery().equals(missed) || !owed.overdue(time))) {
      String found =
          owed == null
              ? "no report is owed"
              : "delivery "
                  + owed.delivery()
                  + " may be reported until "
                  + Instant.ofEpochMilli(owed.deadline());
      throw new Refusal(
          Code.BAD_LINK,
          "a suspension for silence is not due: expected the report of delivery "
              + missed
              + " to be overdue at "
              + Instant.ofEpochMilli(time)
              + ", found that "
              + found);
    }
    return stream.withStatus(Status.SUSPENDED, id);
  }

  /** The gate is lazy, so a stream that is overdue may be forgiven before it is suspended. */
  private static StreamState reinstate(StreamState stream, RecordId id, long time) {
    Owed owed = stream.owed();
    if (stream.status() == Status.OPEN && (owed == null || !owed.overdue(time))) {
      throw Refusal.clash(
          Code.NO_CHANGE,
          stream.key() + " is neither suspended nor overdue, so there is nothing to reinstate",
          stream.changed());
    }
    return stream.withStatus(Status.OPEN, id).owing(null);
  }
}
