package org.attestream.anchor;

import org.attestream.ledger.Ledger;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;

/** Gives each record the best receipt there is: anchored if an anchor covers it. Thread-safe. */
public record AnchoredReceipts(Ledger ledger, Anchors anchors) {
  public Receipt of(RecordId id) {
    return anchors
        .covering(id.value())
        .map(
            anchor ->
                ledger.receipt(
                    id,
                    anchor.head(),
                    new Receipt.AnchorLink(anchor.target(), anchor.transaction())))
        .orElseGet(() -> ledger.receipt(id));
  }
}
