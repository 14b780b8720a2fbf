package org.attestream.audit.log;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import org.attestream.audit.Check;
import org.attestream.audit.Verdict;
import org.attestream.record.Json;
import org.attestream.record.TreeHead;
import org.jspecify.annotations.Nullable;

/**
 * What an audit found.
 *
 * @param head the log's signed head; null if the audit did not get that far
 * @param read how many entries were checked in this run, rather than in an earlier one
 * @param coverage null if no chain was read
 * @param receipts null if none were checked
 */
public record AuditReport(
    @Nullable TreeHead head,
    long read,
    long signatures,
    @Nullable Coverage coverage,
    @Nullable Receipts receipts,
    List<Finding> findings) {
  /**
   * How far the chain vouches for the log.
   *
   * @param anchors how many were checked in this run
   * @param anchored the entries under a true anchor, final or not
   * @param onChain the size of the largest anchor, which may be beyond an export
   */
  public record Coverage(
      int anchors,
      long anchored,
      long finalized,
      long onChain,
      Duration longestWait,
      Duration tolerance) {}

  /** The receipts that the log agrees with, the files that were none, and the proofs written. */
  public record Receipts(long confirmed, long otherFiles, List<Path> proofs) {}

  public AuditReport {
    findings = findings.stream().sorted(Comparator.comparing(Finding::outcome)).toList();
  }

  public Verdict verdict() {
    if (has(Check.Outcome.FAILED)) {
      return Verdict.WRONG;
    }
    return has(Check.Outcome.UNKNOWN) ? Verdict.COULD_NOT_CHECK : Verdict.VERIFIED;
  }

  private boolean has(Check.Outcome outcome) {
    return findings.stream().anyMatch(finding -> finding.outcome() == outcome);
  }

  public long size() {
    return head == null ? 0 : head.size();
  }

  /** How many entries the chain knows of that the audited log does not hold. */
  public long beyond() {
    return coverage == null ? 0 : Math.max(0, coverage.onChain - size());
  }

  /** What decided the verdict, in a sentence. */
  public String reason() {
    if (verdict() != Verdict.VERIFIED) {
      return findings.get(0).toString();
    }
    String passed = "all " + size() + " entries are signed and keep the rules";
    if (coverage == null) {
      return passed + "; the anchors were not checked, as no RPC endpoint was given";
    }
    return passed
        + ", and "
        + coverage.anchored
        + " are anchored"
        + (beyond() == 0
            ? ""
            : "; the chain knows of " + beyond() + " more, so this export is old or was cut short");
  }

  public ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("verdict", verdict().toString())
            .put("reason", reason())
            .put("size", size())
            .put("root", head == null ? null : head.root().toString())
            .put("read", read)
            .put("signatures", signatures)
            .put("anchorsChecked", coverage != null);
    if (coverage != null) {
      json.put("anchors", coverage.anchors)
          .put("anchored", coverage.anchored)
          .put("final", coverage.finalized)
          .put("onlySigned", Math.max(0, size() - coverage.anchored))
          .put("beyond", beyond())
          .put("longestWaitMillis", coverage.longestWait.toMillis())
          .put("toleranceMillis", coverage.tolerance.toMillis());
    }
    if (receipts != null) {
      ArrayNode proofs =
          json.putObject("receipts")
              .put("confirmed", receipts.confirmed)
              .put("otherFiles", receipts.otherFiles)
              .putArray("proofs");
      receipts.proofs.forEach(proof -> proofs.add(proof.toString()));
    }
    ArrayNode array = json.putArray("findings");
    findings.forEach(finding -> array.add(finding.toJson()));
    return json;
  }
}
