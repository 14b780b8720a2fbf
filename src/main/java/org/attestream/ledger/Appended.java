package org.attestream.ledger;

import org.attestream.record.Receipt;

/**
 * The outcome of a write.
 *
 * @param created false if the write was a retry, and this is the first one's receipt
 */
public record Appended(Receipt receipt, boolean created) {}
