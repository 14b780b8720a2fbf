package org.attestream.chain;

import org.attestream.record.Hash;
import java.util.List;
/** A transaction's outcome, and the anchors that it made for one target: none if it failed. */
public record MinedTransaction(
    Hash hash, long block, boolean succeeded, long gasUsed, List<ChainAnchor> anchors) {}
