package org.attestream.cli.internal.offline;

import java.io.IOException;
import java.nio.file.Path;
import org.attestream.cli.demo.Demo;
import org.attestream.cli.internal.shared.MarkMixin;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "demo",
    description = "Tell the whole story on a throwaway server, database and chain.",
    footer = {
      "%nExamples:",
      "  attestream demo",
      "  attestream demo --keep",
      "  attestream demo ships.csv --type table --columns LAT,LON --sigma 0.0005",
      "  attestream demo weights.bin"
    })
public final class DemoCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "Your data. Default: a made-up table.")
  private @Nullable Path file;

  @Mixin private MarkMixin mark;

  @Option(
      names = "--keep",
      description =
          "Leave the server running until Ctrl-C, and print the console's address and tokens.")
  private boolean keep;

  @Override
  protected int run(Terminal terminal) throws IOException {
    if (file == null && mark.isGiven()) {
      throw Failure.usage("a mark goes with a file: attestream demo FILE --type ...");
    }
    // The server's routine log lines would interrupt the story. JAVA_OPTS can bring them back.
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.org.attestream", "warn");
    Demo.run(terminal, file, mark.isGiven() ? mark.toJson() : null, keep);
    return Exit.DONE;
  }
}
