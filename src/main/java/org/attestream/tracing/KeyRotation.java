package org.attestream.tracing;

import org.attestream.ledger.Ledger;
import org.attestream.record.KeyEpoch;
import org.attestream.rules.Code;
import org.attestream.rules.LogState;
import org.attestream.rules.Refusal;

/** Takes keys out of use before evidence reveals them. Thread-safe. */
final class KeyRotation {
  private final Ledger ledger;

  KeyRotation(Ledger ledger) {
    this.ledger = ledger;
  }

  /** Only an upgraded log has key epochs. */
  boolean isPossible() {
    return ledger.read(LogState::upgraded).isPresent();
  }

  /**
   * Returns once it is durable that the key marks no later copy.
   *
   * @return whether that took a new epoch
   */
  boolean retire(StreamMark mark) {
    if (!ledger.read(state -> isInUse(state, mark))) {
      return false;
    }
    // A precondition can also fail on another request's epoch that is then not committed.
    if (ledger.appendIf(new KeyEpoch(mark.stream()), state -> isInUse(state, mark)).isEmpty()
        && ledger.read(state -> isInUse(state, mark))) {
      throw new Refusal(
          Code.UNAVAILABLE,
          "no new key epoch could be started for "
              + mark.stream()
              + ", so the evidence is held back; ask for it again");
    }
    return true;
  }

  /**
   * A closed stream can be opened again, and a dataset under old settings can still be delivered,
   * so only a later epoch or a move ends a key's use.
   */
  private static boolean isInUse(LogState state, StreamMark mark) {
    return state.moveFrom(mark.stream().consumer()).isEmpty() && isLatestEpoch(state, mark);
  }

  static boolean isLatestEpoch(LogState state, StreamMark mark) {
    return state.stream(mark.stream()).orElseThrow().epoch().equals(mark.epoch());
  }
}
