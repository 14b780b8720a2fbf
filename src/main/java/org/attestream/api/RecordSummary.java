package org.attestream.api;

import java.util.List;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * A record in a list. Its receipt is the proof; this is only an index to it.
 *
 * @param holder the consumer, the creator of a derivative, or the recipient of a distribution
 * @param sender the creator behind a distribution
 * @param link a delivery's preparation, a derivative's parent, or a distribution's derivative
 * @param used the deliveries that a derivative was built from
 */
public record RecordSummary(
    RecordId id,
    Kind kind,
    long time,
    @Nullable FeedName feed,
    @Nullable Address holder,
    @Nullable Address sender,
    @Nullable Hash payloadHash,
    @Nullable RecordId link,
    List<RecordId> used) {}
