package org.attestream.audit.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.attestream.audit.Check;
import org.attestream.audit.internal.UnknownEntries;
import org.attestream.audit.source.ExportFolder;
import org.attestream.audit.source.Exporter;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Json;
import org.attestream.record.LogKey;
import org.attestream.record.UnknownEntry;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a server's log to a folder. */
@Command(
    name = "export",
    description = "Save the whole log, or bring an earlier export up to date.",
    footer = {
      "%nWrites DIR/entries.jsonl and DIR/checkpoint. An export that was interrupted goes on where"
          + " it stopped. If the server's log no longer extends the export, the export stays as it"
          + " is and the exit code is 1. Entries that this release does not know are saved too, and"
          + " give exit code 2.",
      "%nExample:",
      "  attestream export --out log --token auditor.token --trust trust.json"
    })
public final class ExportCommand extends Subcommand {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The export's folder.")
  private Path out;

  @Option(
      names = "--trust",
      paramLabel = "FILE",
      description = "Refuse any log but this trust file's (ATTESTREAM_TRUST).")
  private @Nullable Path trust;

  @Mixin private ServerOptions server;

  @Override
  protected int run(Terminal terminal) throws IOException {
    LogKey key = trust == null ? null : SmallFile.trust(trust).logKey();
    Exporter.Result result;
    try {
      result =
          new Exporter(server.connect(), out, new ProgressNotes(terminal, "Exported")).update(key);
    } catch (Exporter.Conflict e) {
      throw new Failure(Exit.REFUSED, "untrustworthy", String.valueOf(e.getMessage()));
    }
    terminal.line(
        "%s holds %s entries, %s of them new."
            .formatted(out, result.head().size(), result.added()));
    Optional<UnknownEntry> unknown = UnknownEntries.first(new ExportFolder(out));
    if (unknown.isPresent()) {
      throw new Failure(
          Exit.UNDECIDED,
          Check.VERSION,
          "the export in "
              + out
              + " is complete, but could not be checked: "
              + unknown.get().explanation());
    }
    if (terminal.wantsJson()) {
      terminal.json(
          Json.object()
              .put("size", result.head().size())
              .put("root", result.head().root().toString())
              .put("added", result.added()));
    }
    return Exit.DONE;
  }
}
