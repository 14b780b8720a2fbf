package org.attestream.audit.log;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.attestream.audit.internal.ClockCheck;
import org.attestream.audit.state.AuditState;

/**
 * Holds the times of the entries that passed to the auditor's clock. That clock may be the wrong
 * one, so it alone never proves the provider wrong.
 */
final class ClockAudit {
  private static final String OVERDUE = "anchor-age";

  private ClockAudit() {}

  /** The first entry that is dated in the future. {@code now} must be read after the checkpoint. */
  static Optional<Finding> postdated(AuditState state, Instant now, Duration tolerance) {
    ClockCheck check = new ClockCheck(now, tolerance);
    long first = state.applied();
    // Times never run backwards, so such entries are the last ones. An earlier audit may have seen
    // them.
    while (first > 0 && check.isAhead(state.time(first - 1))) {
      first--;
    }
    return first == state.applied()
        ? Optional.empty()
        : Optional.of(Finding.unknown(ClockCheck.NAME, first, check.explain(state.time(first))));
  }

  /**
   * The first entry that no anchor covers, if it is older than the limit.
   *
   * @param now must be read before the chain
   * @param chainTime of a block up to which all anchors were read; empty if some were not
   */
  static Optional<Finding> overdue(
      AuditState state,
      AuditReport.Coverage coverage,
      Duration limit,
      Instant now,
      Optional<Instant> chainTime) {
    long first = coverage.anchored();
    if (first >= state.applied()) {
      return Optional.empty();
    }
    Instant dated = Instant.ofEpochMilli(state.time(first));
    if (Duration.between(dated, now).compareTo(limit) <= 0) {
      return Optional.empty();
    }
    Instant due = dated.plus(limit);
    String late =
        "the entry is dated %s and needed an anchor by %s; your clock says %s"
            .formatted(dated, due, now);
    if (coverage.onChain() > state.tree().size()) {
      return Optional.of(
          Finding.unknown(
              OVERDUE,
              first,
              late
                  + ", and only an anchor beyond these entries can cover it; audit a newer"
                  + " export"));
    }
    if (chainTime.filter(due::isBefore).isEmpty()) {
      return Optional.of(
          Finding.unknown(
              OVERDUE,
              first,
              late
                  + ", and no anchor was found, but the chain was not seen to reach that time;"
                  + " check your clock and your endpoint"));
    }
    return Optional.of(
        Finding.wrong(
            OVERDUE,
            first,
            "the entry is dated " + dated + " and is still not anchored",
            "an anchor by " + due,
            "none up to the block of " + chainTime.orElseThrow()));
  }
}
