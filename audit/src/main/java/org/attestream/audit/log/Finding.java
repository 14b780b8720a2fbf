package org.attestream.audit.log;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.attestream.audit.Check;
import org.attestream.record.Json;
import org.jspecify.annotations.Nullable;

/**
 * Something that an audit proved wrong, could not check, or left out.
 *
 * @param rule stable, for programs
 * @param entry the entry at fault, or the first that may be
 */
public record Finding(
    Check.Outcome outcome,
    String rule,
    @Nullable Long entry,
    String problem,
    @Nullable String expected,
    @Nullable String found) {
  static Finding wrong(
      String rule, @Nullable Long entry, String problem, Object expected, Object found) {
    return new Finding(
        Check.Outcome.FAILED, rule, entry, problem, expected.toString(), found.toString());
  }

  static Finding unknown(String rule, @Nullable String problem) {
    return new Finding(Check.Outcome.UNKNOWN, rule, null, String.valueOf(problem), null, null);
  }

  static Finding unknown(String rule, long entry, String problem) {
    return new Finding(Check.Outcome.UNKNOWN, rule, entry, problem, null, null);
  }

  static Finding skipped(String rule, String problem) {
    return new Finding(Check.Outcome.SKIPPED, rule, null, problem, null, null);
  }

  ObjectNode toJson() {
    return Json.object()
        .put("outcome", outcome.toString())
        .put("rule", rule)
        .put("entry", entry)
        .put("problem", problem)
        .put("expected", expected)
        .put("found", found);
  }

  @Override
  public String toString() {
    return (entry == null ? "" : "entry " + entry + ", ")
        + "rule "
        + rule
        + ": "
        + problem
        + (expected == null ? "" : ": expected " + expected + ", found " + found);
  }
}
