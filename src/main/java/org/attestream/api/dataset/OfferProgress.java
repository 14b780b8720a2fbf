package org.attestream.api.dataset;

import org.attestream.record.FeedName;
import org.attestream.record.RecordId;

/**
 * An offer that is not ready, as its copy is still being made. Ask again.
 *
 * @param done bytes of the master that are marked and sealed, of {@code total}
 */
public record OfferProgress(
    FeedName feed, RecordId preparation, String name, long done, long total) {}
