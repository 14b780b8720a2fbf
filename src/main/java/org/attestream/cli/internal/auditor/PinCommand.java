package org.attestream.cli.internal.auditor;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import org.attestream.cli.internal.shared.Access;
import org.attestream.client.TrustPins;
import org.attestream.internal.io.SmallFile;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Runner;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.internal.terminal.WebAddress;
import org.attestream.record.Json;
import org.attestream.record.Trust;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "pin",
    description = "Pin a server's new trust file, as after its log has moved to another chain.",
    footer = {
      "%nGet the file from the provider by a way that you can rely on in a dispute. It must"
          + " be of the pinned log, and keep every pinned anchor target.",
      "%nExample:%n  attestream pin trust.json --server https://data.example.com"
    })
public final class PinCommand extends Subcommand {
  @Spec private CommandSpec command;

  @Parameters(paramLabel = "FILE", description = "The new trust file.")
  private Path file;

  @Option(
      names = "--server",
      paramLabel = "URL",
      description = "Default: " + Access.DEFAULT_SERVER + " (ATTESTREAM_SERVER).")
  private @Nullable String server;

  @Override
  protected int run(Terminal terminal) throws IOException {
    URI address = WebAddress.parse(server == null ? Access.DEFAULT_SERVER : server, "--server");
    TrustPins pins = TrustPins.inHome(Runner.environment(command));
    Trust trust = SmallFile.trust(file);
    pins.follow(address, trust);
    terminal.line("Pinned " + trust.origin() + " in " + pins.file(address));
    trust.anchors().forEach(target -> terminal.line("  anchored at " + target));
    if (terminal.wantsJson()) {
      terminal.json(
          Json.object().put("pin", pins.file(address).toString()).set("trust", trust.toJson()));
    }
    return Exit.DONE;
  }
}
