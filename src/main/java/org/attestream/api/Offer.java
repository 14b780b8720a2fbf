package org.attestream.api;

import org.attestream.record.Address;
import org.attestream.record.Consent;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * A sealed copy that waits for its consumer's consent.
 *
 * @param name the master's file name; never trust it as a path
 * @param size the length of the sealed file, and so of the payload
 * @param mark the type of the copy's fingerprint, where {@code opaque} is none; null from a server
 *     that does not say
 * @param upgrade the entry that took the log to version 2; null at version 1
 * @param files how many files a folder has, and null for one file. A folder's hashes are folder
 *     hashes, and its size is that of all its files.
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
    long size,
    @Nullable String mark,
    @Nullable RecordId upgrade,
    @Nullable Long files) {
  /** An offer from a server that knows version 1 alone. */
  public Offer(
      FeedName feed,
      Address provider,
      Address consumer,
      RecordId preparation,
      RecordId terms,
      Hash payloadHash,
      Hash sealedHash,
      String name,
      long size) {
    this(
        feed,
        provider,
        consumer,
        preparation,
        terms,
        payloadHash,
        sealedHash,
        name,
        size,
        null,
        null,
        null);
  }

  /**
   * The statement that accepts this offer, in version 1 until it is {@linkplain Consent#bound
   * bound}.
   */
  public Consent consent(Nonce nonce) {
    return new Consent(provider, consumer, payloadHash, sealedHash, preparation, terms, nonce);
  }
}
