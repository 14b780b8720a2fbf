package org.attestream.rules;

import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * All that the rules know of a feed.
 *
 * @param created the entry that created it
 * @param newest its newest dataset
 */
public record FeedState(FeedName name, RecordId created, @Nullable RecordId newest) {}
