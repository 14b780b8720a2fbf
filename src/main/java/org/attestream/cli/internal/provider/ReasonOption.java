package org.attestream.cli.internal.provider;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Why the provider takes something back. */
final class ReasonOption {
  @Option(
      names = "--reason",
      paramLabel = "TEXT",
      description =
          "One line of at most 200 characters. It is permanent: it stays in the log, where"
              + " consumers and auditors read it, so give no personal details.")
  private @Nullable String text;

  /** Null if it is blank, as from a script's empty variable. */
  @Nullable String text() {
    return text == null || text.isBlank() ? null : text.strip();
  }
}
