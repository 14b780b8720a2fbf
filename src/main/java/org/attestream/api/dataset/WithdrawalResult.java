package org.attestream.api.dataset;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.attestream.record.Address;
import org.attestream.record.RecordId;

/**
 * What withdrawing a dataset did.
 *
 * @param receipt the withdrawal's
 * @param deliveries how many consumers had received the dataset
 * @param credits the entries that cancel those deliveries' charges, earlier ones included
 * @param uncredited how many of those deliveries are still charged
 * @param suspended consumers that were suspended for not reporting it, and stay so until reinstated
 */
public record WithdrawalResult(
    JsonNode receipt,
    long deliveries,
    List<RecordId> credits,
    long uncredited,
    List<Address> suspended) {}
