package org.attestream.audit.log;

import org.attestream.record.Entry;
import org.attestream.record.Kind;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/**
 * The rule that a refused entry breaks, as an auditor is told of it.
 *
 * @param name stable, for programs
 */
record BrokenRule(String name, String expected) {
  static Finding finding(Entry entry, Refusal refusal) {
    // After its semicolon, a refusal tells the sender what to do, which is nothing to an auditor.
    String found = refusal.getMessage().split("; ", 2)[0].replaceAll(", so the stream .*", "");
    Kind kind = entry.body().kind();
    BrokenRule rule = of(kind, refusal.code(), found);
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
        "this " + kind + " should have been refused",
        rule.expected,
        "that " + found);
  }

  /** First the rules that hold for many kinds. */
  private static BrokenRule of(Kind kind, Code code, String cause) {
    return switch (code) {
      case NONCE_REUSED -> new BrokenRule("nonce", "a statement that was not used before");
      case UPGRADE_REQUIRED ->
          new BrokenRule("upgrade", "an upgrade before any entry of version 2");
      case KEY_RETIRED -> new BrokenRule("retired-key", "a key that no move has retired");
      case STATEMENT_EXPIRED, CLOCK_SKEW ->
          new BrokenRule("statement-time", "a time that the statement allows");
      case CLIENT_TOO_OLD -> new BrokenRule("consent-version", "a consent of version 2");
      default ->
          cause.contains("another history")
              ? new BrokenRule("history", "a statement that was signed for this history")
              : ofKind(kind, code, cause);
    };
  }

  private static BrokenRule ofKind(Kind kind, Code code, String cause) {
    return switch (kind) {
      case SUSPENSION -> new BrokenRule("suspension", "an open stream");
      case TERMS, TERMS_V2, REINSTATEMENT, CLOSURE, KEY_EPOCH ->
          new BrokenRule("stream", "a change that the stream's state allows");
      case UPGRADE -> new BrokenRule("upgrade", "one upgrade to each version");
      case WITHDRAWAL -> new BrokenRule("withdrawal", "a dataset of the feed, withdrawn once");
      case CREDIT -> new BrokenRule("credit", "a charge of the consumer, credited once");
      case SKIP -> new BrokenRule("skip", "a skip of the stream's next dataset");
      case MOVE -> new BrokenRule("move", "a move of a party to an unused key");
      case GENESIS,
          ANCHOR_TARGET,
          FEED,
          FEED_MARK,
          PREPARATION,
          FOLDER,
          DELIVERY,
          DELIVERY_V2,
          DERIVATIVE,
          DISTRIBUTION ->
          ofRecord(code, cause);
    };
  }

  /** Codes tell a client what to do, so rules that share one are told apart by their messages. */
  private static BrokenRule ofRecord(Code code, String cause) {
    if (code == Code.STALE_OFFER && cause.contains(" is withdrawn ")) {
      return new BrokenRule("withdrawal", "a dataset that is not withdrawn");
    }
    if (cause.startsWith("an opaque feed's copy")) {
      return new BrokenRule("opaque-copy", "a copy that equals its master");
    }
    return switch (code) {
      case UNKNOWN_STREAM,
          STREAM_CLOSED,
          STREAM_SUSPENDED,
          STREAM_ENDED,
          WINDOW_MISSED,
          REPORT_OWED ->
          new BrokenRule("gate", "a stream that the gate admits");
      case NOT_OWNER -> new BrokenRule("ownership", "links to the signer's own records");
      case HASH_REUSED, NO_NEW_WORK ->
          new BrokenRule("new-work", "a file that the creator did not hold");
      case FEED_EXISTS, UNKNOWN_FEED ->
          new BrokenRule("feed", "a feed that is created once, before its use");
      default -> new BrokenRule("link", "links to the right earlier records");
    };
  }
}
