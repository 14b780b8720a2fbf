package org.attestream.billing;

import org.attestream.api.BillingPeriod;
import org.attestream.ledger.Appended;
import org.attestream.ledger.Ledger;
import org.attestream.record.Address;
import org.attestream.record.Credit;
import org.attestream.record.Delivery;
import org.attestream.record.Entry;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.attestream.rules.Rules;
import org.jspecify.annotations.Nullable;

/** Cancels charges. Thread-safe. */
public final class Credits {
  private final Ledger ledger;
  private final Statements statements;

  public Credits(Ledger ledger, Statements statements) {
    this.ledger = ledger;
    this.statements = statements;
  }

  /** A charge that is credited already gives the first credit's receipt. */
  public Appended credit(RecordId charge, @Nullable String reason) {
    if (!isCharged(charge)) {
      throw new Refusal(
          Code.NO_CHARGE,
          "record "
              + charge
              + " was not charged, so there is nothing to credit; name the record of a line in the"
              + " statement");
    }
    return ledger.append(new Credit(debtor(charge), charge, reason));
  }

  /** Whether the record made a line. Only a sale takes its seller's whole history to tell. */
  public boolean isCharged(RecordId record) {
    Entry entry = ledger.entry(record);
    if (entry.body() instanceof Delivery delivery) {
      Charges charges = new Charges(new BillingPeriod(null, null), null);
      charges.add(ledger.entry(delivery.statement().terms()));
      charges.add(entry);
      return charges.isCharged(record);
    }
    return statements.charges(debtor(record), new BillingPeriod(null, null)).isCharged(record);
  }

  private Address debtor(RecordId charge) {
    return ledger.read(state -> Rules.debtor(state, charge));
  }
}
