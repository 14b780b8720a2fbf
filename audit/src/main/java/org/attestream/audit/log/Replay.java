package org.attestream.audit.log;

import java.time.Instant;
import java.util.Optional;
import org.attestream.audit.state.AuditState;
import org.attestream.record.Body;
import org.attestream.record.Entry;
import org.attestream.record.Genesis;
import org.attestream.record.Hash;
import org.attestream.record.StreamChange;
import org.attestream.record.Suspension;
import org.attestream.record.Trust;
import org.attestream.rules.Code;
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
   * What is wrong with the next entry. After a finding, the rules' state no longer means anything.
   */
  Optional<Finding> next(long index, Inspected line) {
    Entry entry = line.entry();
    if (entry == null) {
      return Optional.ofNullable(line.fault());
    }
    if (entry.id().value() != index) {
      return Optional.of(
          Finding.wrong(
              "index",
              index,
              "an entry was removed, inserted or moved",
              "index " + index,
              "index " + entry.id()));
    }
    Genesis genesis = index == 0 ? new Genesis(trust.logKey(), trust.provider()) : null;
    if (genesis != null && !entry.body().equals(genesis)) {
      return Optional.of(
          Finding.wrong(
              "genesis",
              index,
              "this is not the trust file's log",
              genesis.toJson(),
              entry.body().toJson()));
    }
    if (line.fault() != null) {
      return Optional.of(line.fault());
    }
    if (!entry.prev().equals(previous)) {
      return Optional.of(
          index > 0 && index == state.seen().size()
              ? Finding.wrong(
                  "fork",
                  index,
                  "the log no longer extends what the last audit saw",
                  "prev " + previous,
                  entry.prev())
              : Finding.wrong(
                  "hash-chain",
                  index,
                  "it does not follow the entry before it, so one of the two was changed",
                  "prev " + previous,
                  entry.prev()));
    }
    if (index > 0 && entry.time() < state.time(index - 1)) {
      return Optional.of(
          Finding.wrong(
              "time",
              index,
              "time runs backwards",
              "no earlier than " + Instant.ofEpochMilli(state.time(index - 1)),
              Instant.ofEpochMilli(entry.time())));
    }
    previous = line.leaf();
    try {
      state.apply(entry);
      return Optional.empty();
    } catch (Refusal refusal) {
      return Optional.of(broken(entry, refusal));
    }
  }

  private record Rule(String name, String expected) {}

  private static Finding broken(Entry entry, Refusal refusal) {
    // After its semicolon, a refusal tells the sender what to do, which is nothing to an auditor.
    String found = refusal.getMessage().split("; ", 2)[0].replaceAll(", so the stream .*", "");
    Rule rule = rule(entry.body(), refusal.code());
    int detail = found.indexOf(": expected ");
    if (detail >= 0) {
      String[] sides = found.substring(detail + ": expected ".length()).split(", found ", 2);
      return Finding.wrong(
          rule.name,
          entry.id().value(),
          found.substring(0, detail),
          sides[0],
          sides[sides.length - 1]);
    }
    return Finding.wrong(
        rule.name,
        entry.id().value(),
        "this " + entry.body().kind() + " should have been refused",
        rule.expected,
        "that " + found);
  }

  private static Rule rule(Body body, Code code) {
    if (body instanceof Suspension) {
      return new Rule("suspension", "an open stream");
    }
    if (body instanceof StreamChange) {
      return new Rule("stream", "a change that the stream's state allows");
    }
    return switch (code) {
      case UNKNOWN_STREAM, STREAM_CLOSED, STREAM_SUSPENDED, WINDOW_MISSED, REPORT_OWED ->
          new Rule("gate", "a stream that the gate admits");
      case NONCE_REUSED -> new Rule("nonce", "a statement that was not used before");
      case NOT_OWNER -> new Rule("ownership", "links to the signer's own records");
      case HASH_REUSED, NO_NEW_WORK -> new Rule("new-work", "a file that the creator did not hold");
      case FEED_EXISTS, UNKNOWN_FEED ->
          new Rule("feed", "a feed that is created once, before its use");
      default -> new Rule("link", "links to the right earlier records");
    };
  }
}
