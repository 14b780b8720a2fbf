package org.attestream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the real script in a small checkout, with stand-ins for the tools that it calls. */
class LauncherIT {
  private record Outcome(int exit, String out, String err) {}

  private Path folder;
  private Path home;

  @BeforeEach
  void checkOut(@TempDir Path temporary) throws IOException {
    folder = temporary.toRealPath();
    home = folder.resolve("my checkout");
    for (String file :
        List.of("pom.xml", "package-lock.json", "src/main/A", "audit/src/main/B", "db/C")) {
      Files.createDirectories(home.resolve(file).getParent());
      Files.writeString(home.resolve(file), file);
    }
    Files.copy(
        Path.of(System.getProperty("attestream.home"), "attestream"),
        home.resolve("attestream"),
        StandardCopyOption.COPY_ATTRIBUTES);
    Files.copy(
        Path.of(System.getProperty("attestream.home"), "src/main/sh/launch.sh"),
        Files.createDirectory(home.resolve("src/main/sh")).resolve("launch.sh"));
    Files.createSymbolicLink(folder.resolve("link"), Path.of("my checkout/attestream"));
    Files.createDirectory(folder.resolve("bin"));
    tool("java", "printf '%s\\n' \"$@\"");
    tool("jar", "touch \"$2\"");
    tool("javac", "echo javac 17.0.1");
    tool(
        "mvn",
        """
        for word; do case $word in -Dattestream.build=*) build=${word#*=} ;; esac; done
        mkdir -p "$build" node_modules && touch node_modules/.installed
        printf %s "$PWD/pom.xml" >"$build/classpath"
        echo built | tee -a builds
        """);
  }

  private void tool(String name, String script) throws IOException {
    Path file = Files.writeString(folder.resolve("bin").resolve(name), "#!/bin/sh\n" + script);
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  private Process launch() throws IOException {
    return launch("two words", "-Xmx9m -Da=*");
  }

  private Process launch(String word, String options) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(folder.resolve("link").toString(), word);
    builder.environment().put("JAVA_HOME", folder.toString());
    builder.environment().put("JAVA_OPTS", options);
    builder.environment().put("PATH", folder.resolve("bin") + ":" + System.getenv("PATH"));
    return builder.start();
  }

  private static Outcome finish(Process process) throws Exception {
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Outcome(process.waitFor(), out, err);
  }

  @Test
  void buildsOnceForEachChangeAndKeepsStdoutClean() throws Exception {
    for (Process process : List.of(launch(), launch(), launch())) {
      assertThat(finish(process).out())
          .startsWith(
              "-XX:+UseSerialGC\n-XX:TieredStopAtLevel=1\n-Dattestream.home="
                  + home
                  + "\n-Xmx9m\n-Da=*\n")
          .endsWith("org.attestream.cli.Main\ntwo words\n");
    }
    assertThat(finish(launch()).err()).isEmpty();
    assertThat(Files.readAllLines(home.resolve("builds"))).hasSize(1);

    Files.delete(home.resolve("src/main/A"));
    Files.createSymbolicLink(home.resolve(".build/lock"), Path.of("2147483647"));
    assertThat(finish(launch()).err()).contains("built");
  }

  @ParameterizedTest
  @CsvSource({
    "javac, echo javac 11.0.2, JDK 17 or later",
    "node, echo v18.1.0, Node 20 or later",
    "mvn, exit 1, the build failed"
  })
  void unfitToolIsNamedAndNothingRuns(String name, String script, String message) throws Exception {
    tool(name, script);
    Outcome outcome = finish(launch());
    assertThat(outcome.exit()).isEqualTo(2);
    assertThat(outcome.err()).contains(message);
    assertThat(outcome.out()).isEmpty();
  }

  @Test
  void mavensMessagesAreShownWithoutItsTerminalCodes() throws Exception {
    tool("mvn", "printf '\\033[0m[\\033[1;31mERROR\\033[m] bad\\n'; printf '\\033[0m' >&2; exit 1");
    assertThat(finish(launch()).err()).contains("[ERROR] bad").doesNotContain("\u001b");
  }

  @Test
  void onlyShortCommandsTradeSpeedForAQuickStart() throws Exception {
    for (String command : List.of("serve", "audit", "trace", "fingerprint", "demo")) {
      assertThat(finish(launch(command, "")).out())
          .startsWith("-XX:+UseParallelGC\n-Dattestream.home=");
    }
    assertThat(finish(launch("fetch", "")).out())
        .startsWith("-XX:+UseSerialGC\n-Dattestream.home=");
    assertThat(finish(launch("status", "-XX:+UseZGC")).out())
        .contains("UseZGC")
        .doesNotContain("Serial");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void classArchiveIsTriedOnceAndUsedOnlyIfWhole(int exit) throws Exception {
    tool(
        "java",
        """
        for word; do case $word in -XX:ArchiveClassesAtExit=*)
          echo classes >"${word#*=}"; echo tried | tee -a "$0.tries"; exit EXIT ;;
        esac; done
        echo "$@"
        """
            .replace("EXIT", Integer.toString(exit)));
    for (int i = 0; i < 2; i++) {
      Outcome outcome = finish(launch());
      assertThat(outcome.exit()).isZero();
      assertThat(outcome.out()).hasLineCount(1).endsWith("two words\n");
      assertThat(outcome.out().contains("SharedArchiveFile")).isEqualTo(exit == 0);
    }
    assertThat(folder.resolve("bin/java.tries")).hasContent("tried");
  }
}
