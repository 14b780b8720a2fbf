package org.attestream.api;

import org.attestream.record.Address;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.attestream.rules.Owed;
import org.attestream.rules.StreamState;
import org.jspecify.annotations.Nullable;

/**
 * A stream as it stands now.
 *
 * @param terms the record with the terms in force
 * @param owed the delivery that the clock runs from, and its deadline
 * @param next the dataset that it gets next
 * @param gate {@code admit}, or the code that a request would be refused with now
 */
public record StreamSummary(
    FeedName feed,
    Address consumer,
    StreamState.Status status,
    RecordId terms,
    long window,
    Early early,
    @Nullable RecordId lastDelivery,
    @Nullable Owed owed,
    @Nullable RecordId next,
    String gate) {}
