package org.attestream.chain;

import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.attestream.record.TreeHead;

/** One {@code Anchored} event. The first of a target has zeros for the previous size and block. */
public record ChainAnchor(
    AnchorTarget target,
    TreeHead head,
    Hash transaction,
    long block,
    long previousSize,
    long previousBlock) {}
