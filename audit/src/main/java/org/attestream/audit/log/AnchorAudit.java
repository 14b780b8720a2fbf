package org.attestream.audit.log;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.attestream.audit.log.ChainView.Dated;
import org.attestream.audit.state.AuditState;
import org.attestream.audit.state.Settled;
import org.attestream.record.Trust;

/**
 * Checks every anchor against the tree at its size, and the dates of the entries that it covers.
 */
final class AnchorAudit {
  private final AuditState state;
  private final Duration tolerance;
  private final List<Finding> findings = new ArrayList<>();
  private Settled settled;
  private long anchored;
  private long finalized;
  private long longestWait;
  private long onChain;
  private int checked;

  /** {@code dated} is how many entries the replay got through, so that their times are known. */
  AnchorAudit(
      Trust trust,
      AuditState state,
      List<Dated> anchors,
      Duration tolerance,
      boolean live,
      long dated) {
    this.state = state;
    this.tolerance = tolerance;
    settled = state.settled();
    finalized = trust.anchors().stream().mapToLong(settled::size).max().orElse(0);
    anchored = finalized;
    onChain = finalized;
    longestWait = settled.longestWait();
    List<Dated> contradicted = new ArrayList<>();
    long lastTrue = anchored;
    for (Dated anchor : anchors) {
      onChain = Math.max(onChain, anchor.size());
      if (anchor.size() > state.tree().size()) {
        continue;
      }
      checked++;
      if (!state.tree().head(anchor.size()).equals(anchor.anchor().head())) {
        contradicted.add(anchor);
      } else {
        lastTrue = Math.max(lastTrue, anchor.size());
        accept(anchor, dated);
      }
    }
    explain(contradicted, lastTrue);
    long size = state.tree().size();
    if (live && onChain > size) {
      findings.add(
          Finding.wrong(
              "truncation",
              size,
              "the log does not extend the newest anchor",
              "at least " + onChain + " entries, as on the chain",
              size));
    }
  }

  private void accept(Dated anchor, long dated) {
    long covered = Math.min(anchor.size(), dated);
    requireNotPostdated(anchor, covered);
    long wait = covered > anchored ? Math.max(0, anchor.time() - state.time(anchored)) : 0;
    longestWait = Math.max(longestWait, wait);
    anchored = Math.max(anchored, anchor.size());
    if (anchor.isFinal()) {
      finalized = Math.max(finalized, anchor.size());
      // The next audit must read an anchor again if it has yet to date the entries under it.
      if (covered == anchor.size()) {
        settled = settled.with(anchor.anchor().target(), anchor.size(), wait);
      }
    }
  }

  private void requireNotPostdated(Dated anchor, long covered) {
    long limit = anchor.time() + tolerance.toMillis();
    long first = covered;
    // One finding is enough: a clock that runs ahead would otherwise give one for each anchor.
    while (findings.isEmpty() && first > 0 && state.time(first - 1) > limit) {
      first--;
    }
    if (first < covered) {
      findings.add(
          Finding.wrong(
              "anchor-time",
              first,
              "the entry is dated after block " + anchor.anchor().block() + ", which anchored it",
              "no later than %s plus %s s"
                  .formatted(Instant.ofEpochMilli(anchor.time()), tolerance.toSeconds()),
              Instant.ofEpochMilli(state.time(first))));
    }
  }

  /** A root that is followed by a true one was false. One that is not shows a rewritten log. */
  private void explain(List<Dated> contradicted, long lastTrue) {
    contradicted.stream()
        .filter(anchor -> anchor.size() <= lastTrue)
        .findFirst()
        .ifPresent(
            anchor ->
                findings.add(
                    mismatch(
                        "false-anchor",
                        anchor.size() - 1,
                        anchor,
                        "anchored a root that is not this log's, though a later anchor fits")));
    contradicted.stream()
        .filter(anchor -> anchor.size() > lastTrue)
        .min(Comparator.comparingLong(Dated::size))
        .ifPresent(
            anchor ->
                findings.add(
                    mismatch(
                        "anchor-root",
                        lastTrue,
                        anchor,
                        "anchored another history, so an entry from %s to %s was changed, removed, inserted or moved"
                            .formatted(lastTrue, anchor.size() - 1))));
  }

  private Finding mismatch(String rule, long entry, Dated anchor, String problem) {
    return Finding.wrong(
        rule,
        entry,
        "transaction " + anchor.anchor().transaction() + " " + problem,
        "the chain's " + anchor.anchor().head(),
        "root " + state.tree().head(anchor.size()).root());
  }

  List<Finding> findings() {
    return findings;
  }

  /** What the next audit may skip. */
  Settled settled() {
    return settled;
  }

  AuditReport.Coverage coverage() {
    return new AuditReport.Coverage(
        checked, anchored, finalized, onChain, Duration.ofMillis(longestWait), tolerance);
  }
}
