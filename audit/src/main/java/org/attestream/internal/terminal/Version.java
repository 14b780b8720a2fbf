package org.attestream.internal.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import org.attestream.record.Json;
import picocli.CommandLine;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What {@code --version} prints. The build writes the version into a resource. */
public final class Version implements IVersionProvider {
  private final CommandSpec root;

  private Version(CommandSpec root) {
    this.root = root;
  }

  /** Gives a program the option. */
  public static CommandLine addTo(CommandLine line) {
    CommandSpec root = line.getCommandSpec();
    root.versionProvider(new Version(root))
        .addOption(
            OptionSpec.builder("--version", "-V")
                .versionHelp(true)
                .description("Show the version.")
                .build());
    return line;
  }

  @Override
  public String[] getVersion() throws IOException {
    try (InputStream in = requireNonNull(Version.class.getResourceAsStream("version.txt"))) {
      String version = new String(in.readAllBytes(), UTF_8).strip();
      return new String[] {
        new Terminal(root).wantsJson()
            ? Json.object().put("version", version).toString()
            : root.name() + " " + version
      };
    }
  }
}
