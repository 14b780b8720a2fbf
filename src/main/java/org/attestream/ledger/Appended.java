package org.attestream.ledger;

import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a write.
 *
 * @param created false if the write was a retry, and this is the first one's receipt
 * @param upgrade the entry that upgraded the log to make way for this write
 */
public record Appended(Receipt receipt, boolean created, @Nullable RecordId upgrade) {
  public Appended(Receipt receipt, boolean created) {
    this(receipt, created, null);
  }
}
