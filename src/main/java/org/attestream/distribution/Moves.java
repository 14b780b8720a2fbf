package org.attestream.distribution;

import org.attestream.ledger.Appended;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Paging;
import org.attestream.ledger.Records;
import org.attestream.record.Address;
import org.attestream.record.Move;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/** Moves parties to new keys. Thread-safe. */
public final class Moves {
  private final Ledger ledger;
  private final Records records;

  public Moves(Ledger ledger, Records records) {
    this.ledger = ledger;
    this.records = records;
  }

  /** A move cannot be undone, so an old address that the log has never seen is taken for a typo. */
  public Appended move(Move move) {
    Address former = move.statement().former();
    if (records
        .list(new Records.Filter(null, null, null), former, new Paging(null, 1))
        .items()
        .isEmpty()) {
      throw new Refusal(
          Code.NOT_FOUND,
          former + " has no stream and no record in this log; check the old address");
    }
    return ledger.append(move);
  }
}
