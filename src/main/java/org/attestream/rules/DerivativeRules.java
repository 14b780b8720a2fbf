package org.attestream.rules;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.attestream.record.Address;
import org.attestream.record.Derivative;
import org.attestream.record.Distribution;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.StreamKey;
import org.attestream.record.Transfer;

/** The rules for reporting a derivative and for passing it on. */
final class DerivativeRules {
  private final LogState state;

  DerivativeRules(LogState state) {
    this.state = state;
  }

  Effect report(RecordId id, long time, Derivative derivative) {
    Report report = derivative.statement();
    List<Fact> used = new ArrayList<>();
    for (RecordId delivery : report.used()) {
      used.add(Checks.owned(state, delivery, Kind.DELIVERY, report.creator()));
    }
    if (report.parent() != null) {
      requireHeld(Checks.fact(state, report.parent(), Kind.DERIVATIVE), report.creator());
    }
    requireNewWork(report);
    Fact fact =
        new Fact(
            id, Kind.DERIVATIVE, report.creator(), report.payloadHash(), null, report.parent(), 0);
    return () -> {
      state.add(fact, derivative);
      for (Fact delivery : used) {
        if (time <= delivery.deadline()) {
          settle(new StreamKey(requireNonNull(delivery.feed()), report.creator()), delivery.id());
        }
      }
    };
  }

  private void requireHeld(Fact parent, Address creator) {
    if (state.addresses(creator).stream()
        .noneMatch(
            address -> parent.holder().equals(address) || state.distributed(parent, address))) {
      throw new Refusal(
          Code.NOT_OWNER,
          "parent " + parent.id() + " was neither built by " + creator + " nor distributed to it");
    }
  }

  private void requireNewWork(Report report) {
    if (report.payloadHash().equals(Hash.OF_EMPTY_FILE)) {
      throw new Refusal(
          Code.NO_NEW_WORK, "that is the hash of an empty file; report what you built");
    }
    Optional<Fact> held =
        state.addresses(report.creator()).stream()
            .flatMap(address -> state.firstHolding(address, report.payloadHash()).stream())
            .min(Comparator.naturalOrder())
            .flatMap(state::fact);
    if (held.isEmpty()) {
      return;
    }
    RecordId earlier = held.get().id();
    throw held.get().kind() == Kind.DERIVATIVE
        ? Refusal.clash(
            Code.HASH_REUSED,
            "that file was reported already, in record "
                + earlier
                + "; each report needs a file of its own",
            earlier)
        : new Refusal(
            Code.NO_NEW_WORK,
            "that is the file you received in record "
                + earlier
                + "; report what you built from it");
  }

  /** A timely report covers the reported delivery and the stream's older ones. */
  private void settle(StreamKey key, RecordId delivery) {
    StreamState stream = state.stream(key).orElseThrow();
    if (stream.owed() != null && delivery.compareTo(stream.owed().delivery()) >= 0) {
      StreamRules.settleThrough(state, stream, delivery);
    }
  }

  Effect distribute(RecordId id, Distribution distribution) {
    Transfer transfer = distribution.statement();
    checkTransfer(transfer);
    Fact fact =
        new Fact(
            id,
            Kind.DISTRIBUTION,
            transfer.recipient(),
            transfer.payloadHash(),
            null,
            transfer.derivative(),
            0);
    return () -> state.add(fact, distribution);
  }

  void checkTransfer(Transfer transfer) {
    Checks.requireNotRetired(state, transfer.recipient());
    Fact derivative =
        Checks.owned(state, transfer.derivative(), Kind.DERIVATIVE, transfer.creator());
    Checks.requireEqual(
        "the transfer names the wrong hash for derivative " + derivative.id(),
        derivative.payloadHash(),
        transfer.payloadHash());
  }
}
