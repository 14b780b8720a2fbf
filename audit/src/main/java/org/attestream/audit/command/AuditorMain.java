package org.attestream.audit.command;

import java.io.FileDescriptor;
import java.util.function.UnaryOperator;
import org.attestream.internal.terminal.Runner;
import org.attestream.internal.terminal.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The auditor's commands on their own, as {@code attestream-audit.jar} runs them. */
@Command(
    name = "attestream-audit",
    description =
        "Check an Attestream log and its receipts, trusting neither provider nor consumer.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {VerifyCommand.class, ExportCommand.class, AuditCommand.class},
    footer = "%nExit 0: done or verified. 1: proven wrong. 2: bad usage, or could not check.")
public final class AuditorMain {
  private AuditorMain() {}

  public static void main(String[] args) {
    CommandLine line =
        Version.addTo(new CommandLine(new AuditorMain()))
            .setOut(Terminal.writer(FileDescriptor.out))
            .setErr(Terminal.writer(FileDescriptor.err));
    System.exit(Runner.run(line, System.getenv(), UnaryOperator.identity(), args));
  }
}
