package org.attestream.cli.internal.auditor;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.attestream.api.RecordSummary;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Results;
import org.attestream.client.ReaderClient;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.RecordId;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "lineage",
    description = "Show what a record was built from, and what was built from it.",
    footer = "%nA party sees only the records that it may read.")
public final class LineageCommand extends Subcommand {
  @Mixin private Access access;

  @Parameters(paramLabel = "ID", description = "A dataset, delivery, derivative or distribution.")
  private RecordId id;

  @Override
  protected int run(Terminal terminal) throws IOException {
    ReaderClient reader = access.reader();
    List<RecordSummary> ancestry = Results.all(reader.ancestry(id));
    List<RecordSummary> descendants = Results.all(reader.descendants(id));
    if (terminal.wantsJson()) {
      Results.json(
          terminal,
          new TreeMap<>(Map.of("id", id, "ancestry", ancestry, "descendants", descendants)));
      return Exit.DONE;
    }
    terminal.line("Record " + id + " was built from:");
    Results.records(terminal, ancestry);
    terminal.line("");
    terminal.line("Built from record " + id + ":");
    Results.records(terminal, descendants);
    RecordNotes.print(
        terminal, reader, Stream.concat(ancestry.stream(), descendants.stream()).toList());
    return Exit.DONE;
  }
}
