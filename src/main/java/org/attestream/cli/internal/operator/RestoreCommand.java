package org.attestream.cli.internal.operator;

import java.io.IOException;
import java.nio.file.Path;
import org.attestream.audit.source.ExportFolder;
import org.attestream.cli.internal.shared.Results;
import org.attestream.internal.terminal.EnvironmentConfigured;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.ProgressNotes;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.ledger.Restorer;
import org.attestream.server.Restoration;
import org.attestream.server.ServerSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "restore",
    description = "Rebuild a database from an export, or bring an old backup up to one.",
    footer = {
      "%nStop the servers first. It needs the log's keys, audits the export, and only ever adds"
          + " entries. Payloads are not in an export: it warns if any that the log names are"
          + " missing.",
      "%nExample:%n  attestream restore --data ./provider --export log"
    })
public final class RestoreCommand extends Subcommand implements EnvironmentConfigured {
  @Mixin private StorageOptions storage;

  @Mixin private BucketOptions bucket;

  @Option(
      names = "--export",
      required = true,
      paramLabel = "DIR",
      description = "The folder that 'export' wrote.")
  private Path export;

  @Override
  protected int run(Terminal terminal) throws IOException {
    ServerSettings settings = storage.settings();
    bucket.applyTo(settings, System.getenv());
    Restorer.Result result =
        Restoration.run(
            settings,
            new ExportFolder(export),
            new ProgressNotes(terminal, "Restored"),
            warning -> terminal.note("Warning: " + warning));
    terminal.line(
        "The database holds %s entries, %s of them restored now."
            .formatted(result.size(), result.added()));
    if (terminal.wantsJson()) {
      Results.json(terminal, result);
    }
    return Exit.DONE;
  }
}
