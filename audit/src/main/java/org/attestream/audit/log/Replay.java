package org.attestream.audit.log;

import java.time.Instant;
import java.util.Optional;
import org.attestream.audit.Check;
import org.attestream.audit.state.AuditState;
import org.attestream.record.Body;
import org.attestream.record.Entry;
import org.attestream.record.Genesis;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.record.Trust;
import org.attestream.record.UnknownEntry;
import org.attestream.rules.Refusal;

/** Checks each entry, in order, against the one before it and the rules. */
final class Replay {
  private final Trust trust;
  private final AuditState state;
  private Hash previous;

  Replay(Trust trust, AuditState state) {
    this.trust = trust;
    this.state = state;
    long size = state.tree().size();
    this.previous = size == 0 ? Hash.ZERO : state.tree().leaf(size - 1);
  }

  /**
   * What is wrong with the next entry, after which the rules' state no longer means anything; or
   * that the entry is unknown, which leaves the state as it was.
   */
  Optional<Finding> next(long index, Inspected line) {
    UnknownEntry unknown = line.unknown();
    if (unknown != null) {
      return misplaced(index, unknown.id())
          .or(() -> Optional.ofNullable(line.fault()))
          .or(() -> unchained(index, unknown.prev(), unknown.time()))
          .or(() -> Optional.of(Finding.unknown(Check.VERSION, index, unknown.explanation())));
    }
    Entry entry = line.entry();
    if (entry == null) {
      return Optional.ofNullable(line.fault());
    }
    Optional<Finding> finding =
        misplaced(index, entry.id())
            .or(() -> index == 0 ? foreign(entry.body()) : Optional.empty())
            .or(() -> Optional.ofNullable(line.fault()))
            .or(() -> unchained(index, entry.prev(), entry.time()));
    if (finding.isPresent()) {
      return finding;
    }
    previous = line.leaf();
    try {
      state.apply(entry);
      return Optional.empty();
    } catch (Refusal refusal) {
      return Optional.of(BrokenRule.finding(entry, refusal));
    }
  }

  private static Optional<Finding> misplaced(long index, RecordId id) {
    return id.value() == index
        ? Optional.empty()
        : Optional.of(
            Finding.wrong(
                "index",
                index,
                "an entry was removed, inserted or moved",
                "index " + index,
                "index " + id));
  }

  private Optional<Finding> foreign(Body first) {
    Genesis genesis = new Genesis(trust.logKey(), trust.provider());
    return first.equals(genesis)
        ? Optional.empty()
        : Optional.of(
            Finding.wrong(
                "genesis",
                0L,
                "this is not the trust file's log",
                genesis.toJson(),
                first.toJson()));
  }

  private Optional<Finding> unchained(long index, Hash prev, long time) {
    if (!prev.equals(previous)) {
      return Optional.of(
          index > 0 && index == state.seen().size()
              ? Finding.wrong(
                  "fork",
                  index,
                  "the log no longer extends what the last audit saw",
                  "prev " + previous,
                  prev)
              : Finding.wrong(
                  "hash-chain",
                  index,
                  "it does not follow the entry before it, so one of the two was changed",
                  "prev " + previous,
                  prev));
    }
    if (index > 0 && time < state.time(index - 1)) {
      return Optional.of(
          Finding.wrong(
              "time",
              index,
              "time runs backwards",
              "no earlier than " + Instant.ofEpochMilli(state.time(index - 1)),
              Instant.ofEpochMilli(time)));
    }
    return Optional.empty();
  }
}
