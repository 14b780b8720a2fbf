package org.attestream.cli.internal.operator;

import java.time.Duration;
import org.attestream.http.Capacity;
import org.attestream.http.Limits;
import org.attestream.internal.terminal.Failure;
import org.attestream.record.Json;
import org.attestream.server.ServerSettings;
import picocli.CommandLine.Option;

/** The options that bound what a server takes on. */
final class LimitOptions {
  private static final int MOST = 1_000_000;

  @Option(
      names = "--max-file-size",
      paramLabel = "SIZE",
      description = "Of a dataset or a leak. Default: ${DEFAULT-VALUE}.")
  private String fileSize = Sizes.format(Limits.DEFAULT.fileBytes());

  @Option(
      names = "--max-json-size",
      paramLabel = "SIZE",
      description = "Of any other body. Default: ${DEFAULT-VALUE}.")
  private String jsonSize = Sizes.format(Limits.DEFAULT.jsonBytes());

  @Option(names = "--max-json-depth", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int jsonDepth = Limits.DEFAULT.jsonDepth();

  @Option(names = "--max-page-size", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int pageSize = Limits.DEFAULT.pageSize();

  @Option(
      names = "--max-requests",
      paramLabel = "N",
      description = "In flight at once. Default: ${DEFAULT-VALUE}.")
  private int requests = Capacity.DEFAULT.requests();

  @Option(
      names = "--max-queued-writes",
      paramLabel = "N",
      description = "Waiting for a commit. Default: ${DEFAULT-VALUE}.")
  private int queuedWrites = Capacity.DEFAULT.queuedWrites();

  @Option(
      names = "--max-marking",
      paramLabel = "N",
      description =
          "Publications and offers at once. Default: ${DEFAULT-VALUE} (it grows with the cores).")
  private int marking = Capacity.DEFAULT.marking();

  @Option(
      names = "--max-tracing",
      paramLabel = "N",
      description = "Traces and evidence bundles at once. Default: ${DEFAULT-VALUE}.")
  private int tracing = Capacity.DEFAULT.tracing();

  @Option(
      names = "--max-waiting",
      paramLabel = "N",
      description = "In line for marking, and for tracing. Default: ${DEFAULT-VALUE}.")
  private int waiting = Capacity.DEFAULT.waiting();

  @Option(
      names = "--max-wait",
      paramLabel = "DURATION",
      description = "In such a line. Default: ${DEFAULT-VALUE}.")
  private Duration maxWait = Capacity.DEFAULT.patience();

  void applyTo(ServerSettings settings) {
    long jsonBytes = Sizes.parse(jsonSize);
    long fileBytes = Sizes.parse(fileSize);
    if (fileBytes < 1 || jsonBytes < 1024 || jsonBytes > Json.MAX_BYTES) {
      throw Failure.usage(
          "--max-file-size must be at least 1 byte, and --max-json-size from 1024 to "
              + Json.MAX_BYTES
              + " bytes");
    }
    settings
        .limits(
            new Limits(
                fileBytes,
                (int) jsonBytes,
                within("--max-json-depth", jsonDepth, 4, Json.MAX_DEPTH),
                within("--max-page-size", pageSize, 1, 10_000)))
        .capacity(
            new Capacity(
                within("--max-requests", requests, 4, MOST),
                within("--max-queued-writes", queuedWrites, 1, MOST),
                within("--max-marking", marking, 1, MOST),
                within("--max-tracing", tracing, 1, MOST),
                within("--max-waiting", waiting, 0, MOST),
                maxWait));
  }

  static int within(String option, int value, int least, int most) {
    if (value < least || value > most) {
      throw Failure.usage("%s must be from %s to %s, not %s".formatted(option, least, most, value));
    }
    return value;
  }
}
