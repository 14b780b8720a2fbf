package org.attestream.rules;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.attestream.record.Address;
import org.attestream.record.Credit;
import org.attestream.record.Kind;
import org.attestream.record.Move;
import org.attestream.record.RecordId;

/** The rules for what concerns a party across its streams: credits, and moves to a new key. */
final class AccountRules {
  private final LogState state;
  private final Address provider;

  AccountRules(LogState state, Address provider) {
    this.state = state;
    this.provider = provider;
  }

  /**
   * Prices are the billing rules' concern: a credit of a record that cost nothing makes no line.
   */
  Effect credit(RecordId id, Credit credit) {
    RecordId charge = credit.charge();
    Address debtor = debtor(state, charge);
    Optional<RecordId> earlier = state.cancellation(charge);
    if (earlier.isPresent()) {
      throw Refusal.clash(
          Code.NO_CHANGE,
          "charge " + charge + " is credited already (record " + earlier.get() + ")",
          earlier.get());
    }
    Checks.requireEqual("the credit names the wrong consumer", debtor, credit.consumer());
    return () -> state.cancel(charge, id);
  }

  static Address debtor(LogState state, RecordId charge) {
    Fact fact =
        state
            .fact(charge)
            .filter(found -> found.kind() == Kind.DELIVERY || found.kind() == Kind.DISTRIBUTION)
            .orElseThrow(
                () ->
                    new Refusal(
                        Code.BAD_LINK,
                        "record "
                            + charge
                            + " is neither a delivery nor a sale; name the record of a line in"
                            + " the statement"));
    Fact charged =
        fact.kind() == Kind.DELIVERY ? fact : state.fact(requireNonNull(fact.link())).orElseThrow();
    return state.current(charged.holder());
  }

  /** The old address keeps its streams as closed ones, so that lists show where they went. */
  Effect move(RecordId id, long time, Move move) {
    Address former = move.statement().former();
    Address successor = move.statement().successor();
    Checks.requireNotRetired(state, former);
    if (former.equals(provider) || successor.equals(provider)) {
      throw new Refusal(Code.BAD_LINK, "the provider's own address takes no part in a move");
    }
    if (state.moveTo(successor).isPresent() || !state.streamsOf(successor).isEmpty()) {
      throw new Refusal(
          Code.BAD_LINK,
          successor + " has a stream, or took over another address already; move to a new key");
    }
    Checks.requireInTime(move.statement().validity(), time);
    return () -> {
      for (StreamState stream : state.streamsOf(former)) {
        state.put(stream.withMarkKey(successor, StreamState.FIRST_EPOCH));
        state.put(stream.withStatus(StreamState.Status.CLOSED, id).owing(null));
      }
      state.move(Succession.of(id, move));
    };
  }
}
