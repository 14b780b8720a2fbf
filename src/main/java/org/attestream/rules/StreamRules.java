package org.attestream.rules;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Optional;
import org.attestream.record.RecordId;
import org.attestream.record.Reinstatement;
import org.attestream.record.StreamChange;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.attestream.rules.StreamState.Status;
import org.jspecify.annotations.Nullable;

/** The rules for a stream's terms, status, key epoch and clock. */
final class StreamRules {
  private final LogState state;

  StreamRules(LogState state) {
    this.state = state;
  }

  Effect change(RecordId id, long time, StreamChange change) {
    StreamState next = next(id, time, change);
    return () -> state.put(next);
  }

  /** A closed stream may start an epoch too, since it may be opened again. */
  Effect startEpoch(RecordId id, StreamKey key) {
    Checks.requireNotRetired(state, key.consumer());
    StreamState stream = state.stream(key).orElseThrow(() -> Gate.unknown(key));
    return () -> state.put(stream.withMarkKey(key.consumer(), id));
  }

  /** Moves the stream's clock on to the first later delivery that is not of a withdrawn dataset. */
  static void settleThrough(LogState state, StreamState stream, RecordId delivery) {
    for (RecordId at = delivery; !at.equals(stream.lastDelivery()); ) {
      Fact next = state.deliveryAfter(stream.key(), at);
      if (state.cancellation(requireNonNull(next.link())).isEmpty()) {
        state.put(stream.owing(new Owed(next.id(), next.deadline())));
        return;
      }
      at = next.id();
    }
    state.put(stream.owing(null));
  }

  private StreamState next(RecordId id, long time, StreamChange change) {
    FeedState feed = Rules.feed(state, change.stream().feed());
    Checks.requireNotRetired(state, change.stream().consumer());
    Optional<StreamState> known = state.stream(change.stream());
    if (change instanceof Terms terms) {
      return setTerms(feed, known.orElse(null), id, terms);
    }
    StreamState stream = known.orElseThrow(() -> Gate.unknown(change.stream()));
    Gate.requireNotClosed(stream);
    if (change instanceof Suspension suspension) {
      return suspend(stream, id, time, suspension.missed());
    }
    return change instanceof Reinstatement
        ? reinstate(stream, id, time)
        : stream.withStatus(Status.CLOSED, id);
  }

  /** Terms that only repeat the first dataset of those in force leave the cursor where it is. */
  private StreamState setTerms(
      FeedState feed, @Nullable StreamState known, RecordId id, Terms terms) {
    RecordId from = terms.from();
    if (from != null && !from.equals(Terms.FIRST)) {
      Checks.dataset(state, from, feed.name());
    }
    boolean running = known != null && known.status() != Status.CLOSED;
    StreamState before = running ? requireNonNull(known) : open(feed, known, id, terms);
    StreamState after = before.withTerms(id, terms);
    return from == null || (running && from.equals(before.scope().from()))
        ? after
        : after.withCursor(justBefore(from));
  }

  /** A stream starts at the feed's newest dataset. A reopened one gets nothing twice. */
  private StreamState open(FeedState feed, @Nullable StreamState closed, RecordId id, Terms terms) {
    RecordId newest = feed.newest();
    while (newest != null && state.cancellation(newest).isPresent()) {
      newest = state.fact(newest).orElseThrow().link();
    }
    RecordId cursor = justBefore(newest == null ? Terms.FIRST : newest);
    if (closed == null) {
      return new StreamState(
          terms.stream(),
          Status.OPEN,
          id,
          id,
          terms.window().toMillis(),
          terms.early(),
          cursor,
          null,
          null);
    }
    return closed
        .withStatus(Status.OPEN, id)
        .owing(null)
        .withCursor(cursor.compareTo(closed.cursor()) > 0 ? cursor : closed.cursor());
  }

  private static RecordId justBefore(RecordId dataset) {
    return new RecordId(Math.max(0, dataset.value() - 1));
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
