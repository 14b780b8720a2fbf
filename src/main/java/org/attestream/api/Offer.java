package org.attestream.api;

import org.attestream.record.Address;
import org.attestream.record.Consent;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;

/**
 * A sealed copy that waits for its consumer's consent.
 *
 * @param name the master's file name; never trust it as a path
 * @param size the length of the sealed file, and so of the payload
 */
public record Offer(
    FeedName feed,
    Address provider,
    Address consumer,
    RecordId preparation,
    RecordId terms,
    Hash payloadHash,
    Hash sealedHash,
    String name,
    long size) {
  /** The statement that accepts this offer. */
  public Consent consent(Nonce nonce) {
    return new Consent(provider, consumer, payloadHash, sealedHash, preparation, terms, nonce);
  }
}
