package org.attestream.audit;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.List;
import java.util.Locale;
import org.attestream.record.Json;

/**
 * One check and how it came out.
 *
 * @param name stable, for programs
 * @param detail what was shown, or what was expected and what was found
 */
public record Check(String name, Outcome outcome, String detail) {
  /**
   * The name of the check that is unknown for an entry of a kind or version that this program
   * lacks.
   */
  public static final String VERSION = "version";

  /** How a check came out. */
  public enum Outcome {
    PASSED,
    FAILED,
    /** It was asked for, and could not be made. */
    UNKNOWN,
    /** It was not asked for. */
    SKIPPED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  static Check passed(String name, String detail) {
    return new Check(name, Outcome.PASSED, detail);
  }

  static Check failed(String name, String detail) {
    return new Check(name, Outcome.FAILED, detail);
  }

  static Check unknown(String name, String detail) {
    return new Check(name, Outcome.UNKNOWN, detail);
  }

  static Check equal(String name, String what, Object expected, Object found) {
    return expected.equals(found)
        ? passed(name, what + " is " + found)
        : failed(name, what + " is wrong: expected " + expected + ", found " + found);
  }

  public static ArrayNode toJson(List<Check> checks) {
    ArrayNode array = Json.object().arrayNode();
    for (Check check : checks) {
      array
          .addObject()
          .put("name", check.name)
          .put("outcome", check.outcome.toString())
          .put("detail", check.detail);
    }
    return array;
  }
}
