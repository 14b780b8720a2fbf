package org.attestream.distribution;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.attestream.api.dataset.WithdrawalResult;
import org.attestream.billing.Credits;
import org.attestream.ledger.Appended;
import org.attestream.ledger.Datasets;
import org.attestream.ledger.Ledger;
import org.attestream.record.Body;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Withdrawal;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jspecify.annotations.Nullable;

/** Takes datasets back. Thread-safe. */
public final class Withdrawals {
  /** The withdrawal's entry, and all that came of it. */
  public record Withdrawn(Appended appended, WithdrawalResult result) {}

  private final Ledger ledger;
  private final Datasets datasets;
  private final Credits credits;

  public Withdrawals(Ledger ledger, Datasets datasets, Credits credits) {
    this.ledger = ledger;
    this.datasets = datasets;
    this.credits = credits;
  }

  /**
   * Each credit is an entry of its own, after the withdrawal has stopped further deliveries. Asking
   * again repeats nothing, and adds the credits that are missing.
   */
  public Withdrawn withdraw(RecordId dataset, boolean credit, @Nullable String reason) {
    Body body = ledger.entry(dataset).body();
    if (!(body instanceof Preparation preparation)) {
      throw new Refusal(
          Code.BAD_LINK,
          "record %s is of kind %s, not a dataset; 'dataset list' gives the datasets' ids"
              .formatted(dataset, body.kind()));
    }
    Appended appended = ledger.append(new Withdrawal(preparation.feed(), dataset, reason));
    List<RecordId> deliveries = datasets.deliveries(dataset);
    List<RecordId> credited = new ArrayList<>();
    long uncredited = 0;
    for (RecordId delivery : deliveries) {
      Optional<RecordId> earlier = ledger.read(state -> state.cancellation(delivery));
      if (earlier.isPresent()) {
        credited.add(earlier.get());
      } else if (credits.isCharged(delivery)) {
        if (credit) {
          credited.add(credits.credit(delivery, reason).receipt().id());
        } else {
          uncredited++;
        }
      }
    }
    return new Withdrawn(
        appended,
        new WithdrawalResult(
            appended.receipt().toJson(),
            deliveries.size(),
            credited,
            uncredited,
            datasets.suspendedFor(preparation.feed(), Set.copyOf(deliveries))));
  }
}
