package org.attestream.api;

import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.jspecify.annotations.Nullable;

/**
 * One root sent to a chain.
 *
 * @param state pending, mined or final
 */
public record AnchorSummary(
    AnchorTarget target,
    long size,
    Hash root,
    Hash transaction,
    @Nullable Long block,
    @Nullable Long gasUsed,
    String state,
    long time) {}
