package org.attestream.distribution;

import java.util.Optional;
import java.util.function.Predicate;
import org.attestream.ledger.Appended;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Standings;
import org.attestream.record.RecordId;
import org.attestream.record.Skip;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.attestream.rules.Code;
import org.attestream.rules.Gate;
import org.attestream.rules.LogState;
import org.attestream.rules.Refusal;
import org.attestream.rules.StreamState;

/** Sets streams' terms, and puts requests through the gate. Thread-safe. */
public final class Streams {
  private final Ledger ledger;
  private final Standings standings;
  private final LargeOffers large;

  public Streams(Ledger ledger, Standings standings, LargeOffers large) {
    this.large = large;
    this.ledger = ledger;
    this.standings = standings;
  }

  /** Opens the stream or changes its terms. The terms in force, sent again, give their receipt. */
  public Appended setTerms(Terms terms) {
    return inForce(terms).orElseGet(() -> anticipating(terms.stream(), ledger.append(terms)));
  }

  /**
   * Changes the terms of a stream that is not closed, if they are still those in record {@code
   * old}, so that one change cannot undo another unseen.
   */
  public Appended replaceTerms(RecordId old, Terms terms) {
    Predicate<LogState> unchanged =
        state -> {
          StreamState stream =
              state.stream(terms.stream()).orElseThrow(() -> Gate.unknown(terms.stream()));
          Gate.requireNotClosed(stream);
          return stream.terms().equals(old);
        };
    return inForce(terms)
        .or(() -> ledger.appendIf(terms, unchanged).map(done -> anticipating(terms.stream(), done)))
        .orElseThrow(
            () ->
                new Refusal(
                    Code.TERMS_CHANGED,
                    "the terms of %s are no longer those of record %s; read them again, and repeat the change"
                        .formatted(terms.stream(), old)));
  }

  /** Appends a skip, after which the stream wants another dataset. */
  public Appended skip(Skip skip) {
    return anticipating(skip.statement().stream(), ledger.append(skip));
  }

  private Appended anticipating(StreamKey stream, Appended change) {
    large.anticipate(stream);
    return change;
  }

  private Optional<Appended> inForce(Terms terms) {
    return standings.stream(terms.stream())
        .map(Standings.Standing::state)
        .filter(
            state ->
                state.status() != StreamState.Status.CLOSED
                    && ledger.entry(state.terms()).body().equals(terms))
        .map(state -> new Appended(ledger.receipt(state.terms()), false));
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
