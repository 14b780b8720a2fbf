package org.attestream.client;

import org.attestream.api.dataset.WithdrawalResult;
import org.attestream.record.Receipt;

/**
 * A dataset that was withdrawn.
 *
 * @param receipt the withdrawal's, verified
 * @param result the server's account of what came of it, which is not verified
 */
public record Withdrawn(Receipt receipt, WithdrawalResult result) {}
