package org.attestream.rules;

import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Kind;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.Validity;
import org.jspecify.annotations.Nullable;

/** The checks that several kinds of entry share. None changes the state. */
final class Checks {
  private Checks() {}

  static Fact fact(LogState state, RecordId id, Kind kind) {
    return state
        .fact(id)
        .filter(fact -> fact.kind() == kind)
        .orElseThrow(
            () ->
                new Refusal(Code.BAD_LINK, "record " + id + " is not a " + kind + " in this log"));
  }

  static Fact dataset(LogState state, RecordId id, FeedName feed) {
    Fact dataset = fact(state, id, Kind.PREPARATION);
    requireEqual("preparation " + id + " is of the wrong feed", feed, dataset.feed());
    return dataset;
  }

  /** A record of the party's, under its present address or an earlier one. */
  static Fact owned(LogState state, RecordId id, Kind kind, Address party) {
    Fact fact = fact(state, id, kind);
    if (!fact.holder().equals(party) && !state.addresses(party).contains(fact.holder())) {
      throw new Refusal(
          Code.NOT_OWNER, kind + " " + id + " belongs to another party, not to " + party);
    }
    return fact;
  }

  static void requireEqual(String fault, @Nullable Object expected, @Nullable Object found) {
    if (!Objects.equals(expected, found)) {
      throw new Refusal(Code.BAD_LINK, fault + ": expected " + expected + ", found " + found);
    }
  }

  static void requireFresh(LogState state, Address signer, Nonce nonce) {
    Optional<RecordId> use = state.nonceUse(signer, nonce);
    if (use.isPresent()) {
      throw Refusal.clash(
          Code.NONCE_REUSED,
          signer
              + " used this nonce already, in record "
              + use.get()
              + "; sign again with a fresh one",
          use.get());
    }
  }

  static void requireNotRetired(LogState state, Address party) {
    Optional<Succession> move = state.moveFrom(party);
    if (move.isPresent()) {
      throw new Refusal(
          Code.KEY_RETIRED,
          "the key of %s was retired by the move in record %s; use %s instead"
              .formatted(party, move.get().record(), state.current(party)));
    }
  }

  static void requireInTime(Validity validity, long time) {
    if (time > validity.expires()) {
      throw new Refusal(
          Code.STATEMENT_EXPIRED,
          "the statement has expired: expected a time up to %s, found %s; check your clock, and sign again"
              .formatted(Instant.ofEpochMilli(validity.expires()), Instant.ofEpochMilli(time)));
    }
    if (time < validity.earliest()) {
      throw new Refusal(
          Code.CLOCK_SKEW,
          "the entry is dated before its statement was signed: expected a time from %s, found %s; correct the signer's clock or the provider's"
              .formatted(Instant.ofEpochMilli(validity.earliest()), Instant.ofEpochMilli(time)));
    }
  }
}
