package org.attestream.audit;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.attestream.Browser;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.attestream.record.Trust;
import org.jspecify.annotations.Nullable;

/** Gives the same files to the Java verifier and to the page. */
final class Verifiers {
  static final Path PAGE = Path.of("audit/verifier.html");
  static final Path VECTORS = Path.of("audit/vectors");
  static final String UNREADABLE = "unreadable";

  @SuppressWarnings("ArrayRecordComponent") // Cases are never compared.
  record Case(
      String name, byte[] receipt, byte[] trust, byte @Nullable [] payload, @Nullable URI rpc) {}

  /** Each of the checks is a name, a space and an outcome. */
  record Result(String name, String verdict, String reason, List<String> checks) {}

  enum Verifier {
    JAVA,
    BROWSER
  }

  private Verifiers() {}

  static byte[] vector(String path) throws IOException {
    return Files.readAllBytes(VECTORS.resolve(path));
  }

  static List<Result> run(Verifier verifier, List<Case> cases) throws Exception {
    if (verifier == Verifier.JAVA) {
      return cases.stream().map(Verifiers::inJava).toList();
    }
    JsonNode shown = Browser.run("verify-many", Map.of("url", PAGE.toUri(), "cases", cases));
    List<Result> results = new ArrayList<>();
    for (int i = 0; i < cases.size(); i++) {
      JsonNode result = shown.get(i);
      List<String> checks = new ArrayList<>();
      result.get("checks").forEach(check -> checks.add(check.asText()));
      results.add(
          new Result(
              cases.get(i).name(),
              result.get("verdict").asText(),
              result.get("reason").asText(),
              checks));
    }
    return results;
  }

  private static Result inJava(Case given) {
    try {
      byte[] payload = given.payload();
      Verification result =
          new ReceiptVerifier(Trust.parse(given.trust()))
              .checkingTimes(Clock.systemUTC(), Duration.ofMinutes(5))
              .verify(given.receipt(), payload == null ? null : Hash.sha256(payload), given.rpc());
      return new Result(
          given.name(),
          result.verdict().toString(),
          result.reason(),
          result.checks().stream().map(check -> check.name() + " " + check.outcome()).toList());
    } catch (Malformed e) {
      return new Result(given.name(), UNREADABLE, String.valueOf(e.getMessage()), List.of());
    }
  }
}
