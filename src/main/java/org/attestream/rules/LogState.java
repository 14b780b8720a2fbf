package org.attestream.rules;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;

/**
 * What the entries so far add up to. The server keeps it in PostgreSQL and the auditor in files.
 * Every read sees the writes before it.
 *
 * <p>The methods that version 2 added have defaults that describe a log of version 1. An
 * implementation that keeps them throws at an {@code upgrade}; one that overrides {@link #upgrade}
 * must override them all, except {@link #addresses} and {@link #current}.
 */
public interface LogState {
  Optional<FeedState> feed(FeedName name);

  Optional<StreamState> stream(StreamKey key);

  /** Empty for an entry that is not a lifecycle record, or that does not exist yet. */
  Optional<Fact> fact(RecordId id);

  /** The record in which the signer used the nonce. */
  Optional<RecordId> nonceUse(Address signer, Nonce nonce);

  /** The first lifecycle record with this holder and this payload hash. */
  Optional<RecordId> firstHolding(Address holder, Hash payloadHash);

  boolean distributed(Fact derivative, Address recipient);

  /**
   * The stream's delivery that follows the given one, which must not be its last. Either may be to
   * an earlier one of the consumer's {@link #addresses}.
   */
  Fact deliveryAfter(StreamKey key, RecordId delivery);

  void put(FeedState feed);

  void put(StreamState stream);

  void useNonce(Address signer, Nonce nonce, RecordId id);

  void add(Fact fact, Body body);

  /** The entry that turned on version 2. */
  default Optional<RecordId> upgraded() {
    return Optional.empty();
  }

  default void upgrade(RecordId id) {
    throw versionOneOnly();
  }

  /** The leaf hash of an earlier entry. */
  default Hash leaf(RecordId id) {
    throw versionOneOnly();
  }

  /** The feed's mark settings, oldest first. */
  default List<Marking> markings(FeedName feed) {
    throw versionOneOnly();
  }

  default void mark(Marking marking) {}

  /** The withdrawal of a dataset, or the credit of a charge. */
  default Optional<RecordId> cancellation(RecordId record) {
    return Optional.empty();
  }

  default void cancel(RecordId record, RecordId by) {
    throw versionOneOnly();
  }

  /** Whether the dataset was delivered to exactly this address. */
  default boolean received(Address holder, RecordId dataset) {
    throw versionOneOnly();
  }

  /** The feed's streams that owe a report, in any order. */
  default List<StreamState> streamsOwing(FeedName feed) {
    throw versionOneOnly();
  }

  /** The streams of exactly this address, closed ones included, in any order. */
  default List<StreamState> streamsOf(Address consumer) {
    throw versionOneOnly();
  }

  /** The move that retired the address. */
  default Optional<Succession> moveFrom(Address former) {
    return Optional.empty();
  }

  /** The move that brought a party to the address. */
  default Optional<Succession> moveTo(Address successor) {
    return Optional.empty();
  }

  default void move(Succession succession) {
    throw versionOneOnly();
  }

  /** The address, and then each that its party had before, newest first. */
  default List<Address> addresses(Address party) {
    List<Address> all = new ArrayList<>(List.of(party));
    for (Optional<Succession> move = moveTo(party);
        move.isPresent();
        move = moveTo(move.get().former())) {
      all.add(move.get().former());
    }
    return all;
  }

  /** The address that this one's party has now. */
  default Address current(Address party) {
    Address now = party;
    for (Optional<Succession> move = moveFrom(now); move.isPresent(); move = moveFrom(now)) {
      now = move.get().successor();
    }
    return now;
  }

  private UnsupportedOperationException versionOneOnly() {
    return new UnsupportedOperationException(
        getClass().getName() + " holds logs of version 1 only; implement LogState's defaults");
  }
}
