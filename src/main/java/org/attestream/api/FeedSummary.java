package org.attestream.api;

import com.fasterxml.jackson.databind.JsonNode;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * A feed.
 *
 * @param created the record that created it
 * @param mark the settings for its next dataset
 * @param newest its newest dataset
 */
public record FeedSummary(
    FeedName feed, RecordId created, JsonNode mark, @Nullable RecordId newest) {}
