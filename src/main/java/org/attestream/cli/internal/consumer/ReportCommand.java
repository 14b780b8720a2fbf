package org.attestream.cli.internal.consumer;

import java.io.IOException;
import java.util.List;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Hashes;
import org.attestream.cli.internal.shared.Results;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Report what you built from deliveries. Only its hash is sent.",
    footer = "%nExample:%n  attestream report model.bin --used 12 15 --parent 13 --key alice.key")
public final class ReportCommand extends Subcommand {
  @Mixin private Access access;

  @Parameters(
      paramLabel = "FILE",
      description = "The model or other derivative: a file, a folder, or its hash.")
  private String file;

  @Option(
      names = "--used",
      required = true,
      arity = "1..*",
      split = ",",
      paramLabel = "ID",
      hideParamSyntax = true,
      description = "The deliveries that it was built from: one or more.")
  private List<RecordId> used;

  @Option(names = "--parent", paramLabel = "ID", description = "The derivative that it refines.")
  private @Nullable RecordId parent;

  @Override
  protected int run(Terminal terminal) throws IOException {
    Hash hash = Hashes.ofFileOrTyped(file);
    return Results.appended(
        terminal, access.party().report(hash, used.stream().distinct().toList(), parent));
  }
}
