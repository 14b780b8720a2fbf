package org.attestream.chain;

import java.util.List;
import org.attestream.record.Hash;

/** A transaction's outcome, and the anchors that it made for one target: none if it failed. */
public record MinedTransaction(
    Hash hash, long block, boolean succeeded, long gasUsed, List<ChainAnchor> anchors) {}
