package org.attestream.audit.command;

import java.util.List;
import java.util.Locale;
import org.attestream.audit.Check;
import picocli.CommandLine.Model.CommandSpec;

/** A command's output, with an auditor's checks and verdicts. */
public final class Terminal extends org.attestream.internal.terminal.Terminal {
  private Terminal(CommandSpec spec) {
    super(spec);
  }

  /** The terminal of a running command. */
  public static Terminal of(CommandSpec spec) {
    return new Terminal(spec);
  }

  /** Prints checks, and their verdict. */
  public void checks(List<Check> checks, String verdict, String reason) {
    table(
        checks.stream()
            .map(check -> List.of(check.outcome().toString(), check.name(), check.detail()))
            .toList());
    verdict(verdict, reason);
  }

  public void verdict(String verdict, String reason) {
    line("");
    line(verdict.toUpperCase(Locale.ROOT).replace('-', ' ') + ": " + reason);
  }
}
