package org.attestream.rules;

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

  /** The stream's delivery that follows the given one, which must not be its last. */
  Fact deliveryAfter(StreamKey key, RecordId delivery);

  void put(FeedState feed);

  void put(StreamState stream);

  void useNonce(Address signer, Nonce nonce, RecordId id);

  void add(Fact fact, Body body);
}
