package org.attestream;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Runs the scenarios of {@code src/test/browser} in Chromium, which can reach only loopback. */
public final class Browser {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> NAMES =
      List.of("chromium", "google-chrome", "chromium-browser");

  private Browser() {}

  /**
   * Gives {@code input} to the scenario as JSON, and returns its result. An uncaught error, an
   * alert or a breach of the page's security policy fails the test.
   */
  public static JsonNode run(String scenario, Object input)
      throws IOException, InterruptedException {
    String chromium = chromium().toString();
    Path exchange = Files.createTempFile("attestream-browser-", ".json");
    try {
      JSON.writeValue(exchange.toFile(), input);
      node(
          "src/test/browser/launch.mjs",
          chromium,
          scenario,
          exchange.toString(),
          exchange.toString());
      return JSON.readTree(exchange.toFile());
    } finally {
      Files.delete(exchange);
    }
  }

  /** Runs a script, and fails with its output unless it succeeds. */
  public static void node(String... arguments) throws IOException, InterruptedException {
    Path log = Files.createTempFile("attestream-node-", ".log");
    Process node =
        new ProcessBuilder(Stream.concat(Stream.of("node"), Stream.of(arguments)).toList())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(node.waitFor(4, TimeUnit.MINUTES)).as("%s ends", arguments[0]).isTrue();
      assertThat(node.exitValue()).as("%s", Files.readString(log)).isZero();
    } finally {
      node.descendants().forEach(ProcessHandle::destroyForcibly);
      node.destroyForcibly();
      Files.delete(log);
    }
  }

  private static Path chromium() {
    String path = System.getenv().getOrDefault("PATH", "");
    Optional<Path> found =
        NAMES.stream()
            .flatMap(
                name ->
                    Stream.of(path.split(File.pathSeparator, -1))
                        .map(folder -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    String missing = "this test needs one of " + NAMES + " on the PATH";
    Assumptions.assumeTrue(found.isPresent() || "true".equals(System.getenv("CI")), missing);
    return found.orElseThrow(() -> new AssertionError(missing));
  }
}
