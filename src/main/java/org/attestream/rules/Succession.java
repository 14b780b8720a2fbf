package org.attestream.rules;

import org.attestream.record.Address;
import org.attestream.record.Move;
import org.attestream.record.RecordId;

/**
 * One move of a party to a new address.
 *
 * @param cosigned whether the old key signed too
 */
public record Succession(RecordId record, Address former, Address successor, boolean cosigned) {
  public static Succession of(RecordId record, Move move) {
    return new Succession(
        record, move.statement().former(), move.statement().successor(), move.cosigned());
  }

  /** What a reader must be told of a move that the old key did not sign. */
  public String caveat() {
    return "The key of %s did not sign the move to %s (record %s), so nothing that the new key does is evidence against the old key's holder."
        .formatted(former, successor, record);
  }
}
