package org.attestream.audit;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import org.attestream.record.Json;
import org.attestream.record.Move;
import org.attestream.record.Receipt;
import org.attestream.rules.Succession;
import org.jspecify.annotations.Nullable;

/**
 * The checks made on one receipt.
 *
 * @param receipt null if it was too malformed to read, or of an unknown kind or version
 */
public record Verification(@Nullable Receipt receipt, List<Check> checks) {
  static final String ANCHOR = "anchor";

  public Verification {
    checks = List.copyOf(checks);
  }

  /** A failed check outweighs one that could not be made. */
  public Verdict verdict() {
    if (first(Check.Outcome.FAILED).isPresent()) {
      return Verdict.WRONG;
    }
    return first(Check.Outcome.UNKNOWN).isPresent() ? Verdict.COULD_NOT_CHECK : Verdict.VERIFIED;
  }

  /** Whether a chain was read, and holds the receipt's root. */
  public boolean anchorChecked() {
    return checks.stream()
        .anyMatch(check -> check.name().equals(ANCHOR) && check.outcome() == Check.Outcome.PASSED);
  }

  /** What decided the verdict, in a sentence. */
  public String reason() {
    return first(Check.Outcome.FAILED)
        .or(() -> first(Check.Outcome.UNKNOWN))
        .map(Check::detail)
        .orElse(
            (anchorChecked()
                    ? "the record is signed, in the log, and anchored on the chain"
                    : "the record is signed and in the log; the anchor was not checked")
                + caveat());
  }

  private String caveat() {
    return receipt != null && receipt.entry().body() instanceof Move move && !move.cosigned()
        ? ". " + Succession.of(receipt.id(), move).caveat()
        : "";
  }

  public ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("verdict", verdict().toString())
            .put("reason", reason())
            .put("record", receipt == null ? null : receipt.id().value())
            .put("anchorChecked", anchorChecked());
    json.set("checks", Check.toJson(checks));
    return json;
  }

  private Optional<Check> first(Check.Outcome outcome) {
    return checks.stream().filter(check -> check.outcome() == outcome).findFirst();
  }
}
