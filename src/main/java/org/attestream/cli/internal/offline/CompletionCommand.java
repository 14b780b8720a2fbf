package org.attestream.cli.internal.offline;

import java.util.Map;
import org.attestream.cli.internal.shared.Results;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = CompletionCommand.NAME,
    description = "Print a completion script for bash and zsh.",
    footer = "%nExample, for ~/.bashrc or ~/.zshrc:%n  source <(attestream completion)")
public final class CompletionCommand extends Subcommand {
  public static final String NAME = "completion";

  @Override
  protected int run(Terminal terminal) {
    String script = AutoComplete.bash(spec.root().name(), spec.root().commandLine());
    if (terminal.wantsJson()) {
      Results.json(terminal, Map.of("script", script));
    } else {
      script.lines().forEach(terminal::line);
    }
    return Exit.DONE;
  }
}
