package org.attestream.rules;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.attestream.record.Address;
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
 * @param cursor the next dataset is the feed's first one with an id above this, leaving out those
 *     that are withdrawn or were received
 * @param owed the oldest delivery after the last one that was reported in time or forgiven, leaving
 *     out those of withdrawn datasets
 * @param scope what the terms in force use of version 2
 * @param reached the highest that the cursor has been, so no dataset above it was received
 * @param epoch the entry that began the mark's key epoch; {@link #FIRST_EPOCH} if none has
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
    @Nullable Owed owed,
    Scope scope,
    RecordId reached,
    RecordId epoch) {
  public static final RecordId FIRST_EPOCH = new RecordId(0);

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

  /** Whether terms name a licence, and their first dataset and end date. */
  public record Scope(boolean licensed, @Nullable RecordId from, @Nullable Long until) {
    /** That of version-1 terms. */
    public static final Scope NONE = new Scope(false, null, null);

    static Scope of(Terms terms) {
      return new Scope(terms.licence() != null, terms.from(), terms.until());
    }
  }

  public StreamState {
    reached = reached.compareTo(cursor) < 0 ? cursor : reached;
  }

  /** A stream that uses nothing of version 2. */
  public StreamState(
      StreamKey key,
      Status status,
      RecordId changed,
      RecordId terms,
      long window,
      Early early,
      RecordId cursor,
      @Nullable RecordId lastDelivery,
      @Nullable Owed owed) {
    this(
        key,
        status,
        changed,
        terms,
        window,
        early,
        cursor,
        lastDelivery,
        owed,
        Scope.NONE,
        cursor,
        FIRST_EPOCH);
  }

  /** Whether a consent to the terms in force must be of version 2. */
  public boolean needsVersionTwo() {
    return !scope.equals(Scope.NONE);
  }

  StreamState withStatus(Status next, RecordId entry) {
    return new StreamState(
        key, next, entry, terms, window, early, cursor, lastDelivery, owed, scope, reached, epoch);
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
        owed,
        Scope.of(next),
        reached,
        epoch);
  }

  StreamState withCursor(RecordId next) {
    return new StreamState(
        key,
        status,
        changed,
        terms,
        window,
        early,
        next,
        lastDelivery,
        owed,
        scope,
        reached,
        epoch);
  }

  StreamState owing(@Nullable Owed next) {
    return new StreamState(
        key,
        status,
        changed,
        terms,
        window,
        early,
        cursor,
        lastDelivery,
        next,
        scope,
        reached,
        epoch);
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
        owed == null ? delivery : owed,
        scope,
        reached,
        epoch);
  }

  /** The same stream under another mark key: that of a new epoch, or of a new address. */
  StreamState withMarkKey(Address consumer, RecordId next) {
    return new StreamState(
        new StreamKey(key.feed(), consumer),
        status,
        changed,
        terms,
        window,
        early,
        cursor,
        lastDelivery,
        owed,
        scope,
        reached,
        next);
  }
}
