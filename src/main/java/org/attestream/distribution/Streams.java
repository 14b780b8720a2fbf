package org.attestream.distribution;

import java.util.Optional;
import org.attestream.ledger.Appended;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Standings;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.attestream.rules.Code;
import org.attestream.rules.Gate;
import org.attestream.rules.Refusal;
import org.attestream.rules.StreamState;

/** Sets streams' terms, and puts requests through the gate. Thread-safe. */
public final class Streams {
  private final Ledger ledger;
  private final Standings standings;

  public Streams(Ledger ledger, Standings standings) {
    this.ledger = ledger;
    this.standings = standings;
  }

  /** Opens the stream or changes its terms. The terms in force, sent again, give their receipt. */
  public Appended setTerms(Terms terms) {
    return standings.stream(terms.stream())
        .map(Standings.Standing::state)
        .filter(
            state ->
                state.status() != StreamState.Status.CLOSED
                    && ledger.entry(state.terms()).body().equals(terms))
        .map(state -> new Appended(ledger.receipt(state.terms()), false))
        .orElseGet(() -> ledger.append(terms));
  }

  Standings.Standing standing(StreamKey key) {
    return standings.stream(key).orElseThrow(() -> Gate.unknown(key));
  }

  /** Returns the stream if the gate admits it now. */
  Standings.Standing admit(StreamKey key) {
    while (true) {
      Standings.Standing standing = standing(key);
      Optional<Refusal> refusal = Gate.refusal(standing.state(), ledger.now());
      if (refusal.isEmpty()) {
        return standing;
      }
      if (suspendIfDue(key, refusal.get()) || standing(key).equals(standing)) {
        throw refusal.get();
      }
    }
  }

  /**
   * Appends the suspension that a refusal calls for. It is a write of its own, so the refusal
   * cannot roll it back. Returns false if the stream has changed so that the refusal may not stand.
   */
  boolean suspendIfDue(StreamKey key, Refusal refusal) {
    if (refusal.code() != Code.WINDOW_MISSED) {
      return true;
    }
    try {
      ledger.append(new Suspension(key, refusal.owed().orElseThrow().delivery()));
      return true;
    } catch (Refusal e) {
      if (e.code() == Code.UNAVAILABLE || e.code() == Code.BUSY) {
        throw e;
      }
      return false;
    }
  }
}
