package org.attestream.cli.internal.operator;

import java.time.Duration;
import org.attestream.http.Shutdown;
import org.attestream.server.ServerSettings;
import picocli.CommandLine.Option;

/** The options that say how a server stops. */
final class StopOptions {
  @Option(
      names = "--stop-notice",
      paramLabel = "DURATION",
      description =
          "How long a stopping server still takes requests while it says that it is not ready."
              + " Default: ${DEFAULT-VALUE}.")
  private Duration notice = Duration.ZERO;

  @Option(
      names = "--stop-grace",
      paramLabel = "DURATION",
      description = "How long requests under way then have to finish. Default: ${DEFAULT-VALUE}.")
  private Duration grace = Shutdown.DEFAULT_GRACE;

  void applyTo(ServerSettings settings) {
    settings.stopping(notice, grace);
  }
}
