package org.attestream.rules;

import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * What later rules need to know of one of the four lifecycle records.
 *
 * @param kind the {@linkplain Kind#base base} kind
 * @param holder who has the file: the provider, consumer, creator or recipient, by kind. It is the
 *     address that signed, whatever moves followed.
 * @param feed the feed of a preparation or a delivery
 * @param link the feed's preparation before this one, a delivery's preparation, a derivative's
 *     parent, or a distribution's derivative
 * @param deadline the last Unix millisecond to report a delivery; 0 for the other kinds
 * @param folder whether a preparation is of a folder
 */
public record Fact(
    RecordId id,
    Kind kind,
    Address holder,
    Hash payloadHash,
    @Nullable FeedName feed,
    @Nullable RecordId link,
    long deadline,
    boolean folder) {
  /** Any record but a folder's preparation. */
  public Fact(
      RecordId id,
      Kind kind,
      Address holder,
      Hash payloadHash,
      @Nullable FeedName feed,
      @Nullable RecordId link,
      long deadline) {
    this(id, kind, holder, payloadHash, feed, link, deadline, false);
  }
}
