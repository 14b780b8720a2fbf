package org.attestream.cli.internal.consumer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.attestream.cli.internal.shared.Keys;
import org.attestream.cli.internal.shared.Results;
import org.attestream.client.KeyFile;
import org.attestream.internal.terminal.Exit;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Runner;
import org.attestream.internal.terminal.Subcommand;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.Address;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "key",
    description = "Make a consumer's key, show its address, or move to a new one.",
    subcommands = {KeyCommands.New.class, KeyCommands.Show.class, HandoverCommand.class})
public final class KeyCommands {
  @Command(
      name = "new",
      description = "Make a key in a new file that only you can read.",
      footer = "%nExample:%n  attestream key new alice.key")
  static final class New extends Subcommand {
    @Parameters(paramLabel = "FILE", description = "Where to save it. Never overwritten.")
    private Path file;

    @Override
    protected int run(Terminal terminal) throws IOException {
      print(terminal, KeyFile.create(file).address());
      terminal.note(
          "Saved the key in " + file + ". Keep it secret; give the provider only the address.");
      return Exit.DONE;
    }
  }

  @Command(name = "address", description = "Show the address of a hex key file or a Web3 keystore.")
  static final class Show extends Subcommand {
    @Parameters(paramLabel = "FILE", arity = "0..1", description = "Default: ATTESTREAM_KEY.")
    private @Nullable String file;

    @Option(names = "--key", hidden = true)
    private @Nullable String key;

    @Option(
        names = "--password-file",
        paramLabel = "FILE",
        description = "The keystore's password. Default: ATTESTREAM_PASSWORD, or a prompt.")
    private @Nullable Path passwordFile;

    @Override
    protected int run(Terminal terminal) throws IOException {
      String named = file == null ? key : file;
      if (named == null) {
        throw Failure.usage("name the key's file");
      }
      print(terminal, Keys.read(named, passwordFile, Runner.environment(spec)).address());
      return Exit.DONE;
    }
  }

  private static void print(Terminal terminal, Address address) {
    if (terminal.wantsJson()) {
      Results.json(terminal, Map.of("address", address));
    } else {
      terminal.line(address.toString());
    }
  }
}
