package org.attestream.api;

import com.fasterxml.jackson.databind.JsonNode;
import org.attestream.record.Fields;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.record.Signature;
import org.attestream.record.Transfer;
import org.jspecify.annotations.Nullable;

/**
 * A transfer that its creator has signed.
 *
 * @param id the statement's EIP-712 digest
 * @param distribution the record, once the recipient has signed too
 */
public record TransferOffer(
    Hash id, JsonNode statement, Signature signature, @Nullable RecordId distribution) {
  public Transfer transfer() {
    return Fields.read(statement, "statement", Transfer::read);
  }
}
