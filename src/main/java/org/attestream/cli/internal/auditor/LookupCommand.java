package org.attestream.cli.internal.auditor;

import java.io.IOException;
import java.util.List;
import org.attestream.api.RecordSummary;
import org.attestream.cli.internal.shared.Access;
import org.attestream.cli.internal.shared.Hashes;
import org.attestream.cli.internal.shared.Results;
import org.attestream.client.ReaderClient;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Hash;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "lookup",
    description = "Find the records that are about a file.",
    footer = "%nExample:%n  attestream lookup model.bin --token data/auditor.token")
public final class LookupCommand extends Subcommand {
  @Mixin private Access access;

  @Parameters(
      paramLabel = "FILE|HASH",
      description = "A file, a folder, or its hash. Only the hash is sent.")
  private String file;

  @Override
  protected int run(Terminal terminal) throws IOException {
    Hash hash = Hashes.ofFileOrTyped(file);
    ReaderClient reader = access.reader();
    List<RecordSummary> records = Results.all(reader.records(hash, null, null));
    Results.records(terminal, records);
    if (!terminal.wantsJson()) {
      RecordNotes.print(terminal, reader, records);
    }
    return Exit.DONE;
  }
}
