package org.attestream.audit.command;

import java.time.Duration;
import org.attestream.audit.log.Audit;
import picocli.CommandLine.Option;

/** The allowance for clocks that differ. */
final class ToleranceOption {
  @Option(
      names = "--tolerance",
      paramLabel = "SECONDS",
      description =
          "How much later than your clock, or in an audit than its anchor's block, an entry may be"
              + " dated. Default: ${DEFAULT-VALUE}.")
  private int seconds = (int) Audit.DEFAULT_TOLERANCE.toSeconds();

  Duration get() {
    if (seconds < 0) {
      throw Failure.usage("--tolerance cannot be negative");
    }
    return Duration.ofSeconds(seconds);
  }
}
