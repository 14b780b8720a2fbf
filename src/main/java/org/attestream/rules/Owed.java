package org.attestream.rules;

import org.attestream.record.RecordId;

/**
 * The delivery that a stream's clock runs from.
 *
 * @param deadline the last Unix millisecond at which its report is timely
 */
public record Owed(RecordId delivery, long deadline) {
  public boolean overdue(long time) {
    return time > deadline;
  }
}
