package org.attestream.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.attestream.Eventually;
import org.attestream.TestJvm;
import org.attestream.audit.SmallFile;
import org.attestream.cli.Main;
import org.attestream.record.Json;
import org.attestream.record.Trust;

/**
 * {@code attestream serve} in a process of its own, on a port that stays the same across restarts.
 */
public final class ServeProcess implements AutoCloseable {
  private final Path data;
  private final int port;
  private final List<String> command;
  private final Set<ProcessHandle> started = new HashSet<>();
  private Process process;
  private JsonNode announced;

  public ServeProcess(Path data, Object... options) throws IOException {
    this(TestJvm.DEFAULT.with("-Xmx256m"), data, options);
  }

  public ServeProcess(TestJvm jvm, Path data, Object... options) throws IOException {
    this.data = data;
    this.port = freePort();
    command = jvm.command(Main.class, "serve", "--json", "--data", data, "--port", port);
    Stream.of(options).forEach(option -> command.add(option.toString()));
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Returns once it serves. */
  public ServeProcess start() throws IOException {
    launch();
    String line = process.inputReader().readLine();
    assertThat(line).as(() -> log()).contains("\"server\"");
    announced = Json.parse(line.getBytes(UTF_8));
    return this;
  }

  /** Returns at once. */
  public void launch() throws IOException {
    process =
        new ProcessBuilder(command)
            .redirectError(ProcessBuilder.Redirect.appendTo(logFile().toFile()))
            .start();
  }

  private Path logFile() {
    return data.resolveSibling(data.getFileName() + ".log");
  }

  public String log() {
    try {
      return Files.readString(logFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public long pid() {
    return process.pid();
  }

  public URI uri() {
    return URI.create("http://127.0.0.1:" + port);
  }

  public URI localChain() {
    return URI.create(announced.path("rpc").asText());
  }

  public Trust trust() throws IOException {
    return SmallFile.trust(data.resolve("trust.json"));
  }

  public String providerToken() throws IOException {
    return Files.readString(data.resolve("provider.token")).strip();
  }

  /** Kills the server with no warning, and leaves its children running. */
  public void kill() throws InterruptedException {
    process.children().forEach(started::add);
    process.destroyForcibly().waitFor();
  }

  /**
   * Kills the server's own child of that name, and if {@code whole}, all that the child started.
   * Returns once they have all ended, killed or not, so whatever answers next is a new process.
   */
  public void killChild(String name, boolean whole) {
    List<ProcessHandle> found =
        process
            .children()
            .filter(child -> child.info().command().orElse("").endsWith("/" + name))
            .toList();
    assertThat(found).hasSize(1);
    List<ProcessHandle> below = found.get(0).descendants().toList();
    found.get(0).destroyForcibly();
    if (whole) {
      below.forEach(ProcessHandle::destroyForcibly);
    }
    // An orphan that has ended may never be reaped, but it has no command line.
    Eventually.holds(
        () ->
            Stream.concat(found.stream(), below.stream())
                .allMatch(child -> child.info().commandLine().isEmpty()));
  }

  @Override
  public void close() throws InterruptedException {
    if (process != null) {
      process.children().forEach(started::add);
      process.destroy();
      if (!process.waitFor(1, TimeUnit.MINUTES)) {
        process.destroyForcibly();
      }
    }
    started.forEach(ProcessHandle::destroyForcibly);
  }
}
