package org.attestream;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A shell with Java and the basic system tools: no Node, no Maven, and nothing of the build's. */
final class BareMachine {
  private static final String TOOLS =
      "sh bash awk cat chown cksum cp dirname find gzip head id ls mkdir mv ps readlink rm setpriv"
          + " sha256sum sort sync tar touch true unshare xargs";

  private final Path folder;
  private final Map<String, String> environment;

  BareMachine(Path folder, Map<String, String> settings) throws IOException {
    this.folder = folder;
    Path bin = Files.createDirectory(folder.resolve("tools"));
    Files.createSymbolicLink(
        bin.resolve("java"), Path.of(System.getProperty("java.home"), "bin", "java"));
    for (String tool : TOOLS.split(" ", -1)) {
      Optional<Path> found =
          Stream.of(System.getenv("PATH").split(":", -1))
              .map(place -> Path.of(place, tool))
              .filter(Files::isExecutable)
              .findFirst();
      if (found.isPresent()) {
        Files.createSymbolicLink(bin.resolve(tool), found.get());
      }
    }
    environment = new HashMap<>(settings);
    environment.put("PATH", bin.toString());
    environment.put("HOME", folder.resolve("home").toString());
  }

  /** Stops at the first command that fails. */
  Process start(Path where, String script, Path log) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder("bash", "--norc", "-euxo", "pipefail", "-c", script)
            .directory(where.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    return builder.start();
  }

  /** Returns all that the script printed, which must have succeeded. */
  String run(Path where, String script) throws IOException, InterruptedException {
    Path log = Files.createTempFile(folder, "shell", ".log");
    int exit = start(where, script, log).waitFor();
    String output = Files.readString(log);
    assertThat(exit).as(output).isZero();
    return output;
  }
}
