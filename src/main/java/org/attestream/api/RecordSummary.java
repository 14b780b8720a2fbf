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
 * @param kind the {@linkplain Kind#base base} kind
 * @param holder the consumer, the creator of a derivative, or the recipient of a distribution, or a
 *     move's new address
 * @param sender the creator behind a distribution, or a move's old address
 * @param link a delivery's preparation, a derivative's parent, a distribution's derivative, the
 *     dataset of a withdrawal or a skip, or a credit's charge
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
