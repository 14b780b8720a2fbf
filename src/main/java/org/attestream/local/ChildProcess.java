package org.attestream.local;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A long-running child process that works in one folder, and may outlive a killed parent. */
final class ChildProcess {
  private static final Duration START_LIMIT = Duration.ofMinutes(5);
  private static final Duration STOP_LIMIT = Duration.ofSeconds(30);
  private static final long POLL_MILLIS = 25;
  private static final int TAIL_LINES = 8;
  private static final Logger LOG = LoggerFactory.getLogger(ChildProcess.class);

  private final String name;
  private final Path folder;
  private final String signature;
  private final String stopSignal;
  private volatile @Nullable Process running;

  /** Starts the child again after it has died. */
  interface Restart {
    void run() throws IOException;
  }

  /** The signature is an argument, unique to the folder, that tells our process from any other. */
  ChildProcess(String name, Path folder, String signature, String stopSignal) {
    this.name = name;
    this.folder = folder;
    this.signature = signature;
    this.stopSignal = stopSignal;
  }

  /** Starts the command and returns once it is ready. */
  void start(ProcessBuilder command, BooleanSupplier ready) throws IOException {
    Path log = folder.resolve(name + ".log");
    if (Files.exists(log)) {
      Files.move(log, folder.resolve(name + ".log.1"), StandardCopyOption.REPLACE_EXISTING);
    }
    // The child notes its own pid before it runs, so there is no moment when it is unrecorded.
    List<String> line =
        new ArrayList<>(
            List.of("sh", "-c", "echo $$ >\"$0\" && exec \"$@\"", pidFile().toString()));
    line.addAll(command.command());
    Process process =
        command
            .command(line)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    running = process;
    boolean started = false;
    try {
      started = await(() -> !process.isAlive() || ready.getAsBoolean(), START_LIMIT);
    } finally {
      if (!started) {
        process.destroyForcibly();
      }
    }
    if (!started || !process.isAlive()) {
      List<String> lines = new String(Files.readAllBytes(log), UTF_8).lines().toList();
      throw new IOException(
          "%s did not start; %s ends with:%n%s"
              .formatted(
                  name,
                  log,
                  String.join(
                      "\n", lines.subList(Math.max(0, lines.size() - TAIL_LINES), lines.size()))));
    }
  }

  /** Restarts the child whenever it dies, until the returned thread is interrupted. */
  Thread supervise(Restart restart) {
    Thread supervisor =
        new Thread(
            () -> {
              try {
                while (true) {
                  int exit = requireNonNull(running).waitFor();
                  // Ctrl-C reaches the children too, and then the server is about to stop this
                  // thread.
                  Thread.sleep(500);
                  LOG.warn(
                      "The embedded {} ended with status {}, and is started again", name, exit);
                  try {
                    restart.run();
                  } catch (IOException | RuntimeException e) {
                    LOG.error("The embedded {} did not start: {}", name, e.getMessage());
                    Thread.sleep(5_000);
                  }
                }
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            },
            name + "-supervisor");
    supervisor.setDaemon(true);
    supervisor.start();
    return supervisor;
  }

  /** Stops the recorded process, whoever started it, unless its pid now belongs to another. */
  void stop() throws IOException {
    if (!Files.exists(pidFile())) {
      return;
    }
    boolean interrupted = Thread.interrupted();
    try {
      String pid = new String(Files.readAllBytes(pidFile()), US_ASCII).strip();
      ProcessHandle process =
          pid.matches("[0-9]{1,10}") ? ProcessHandle.of(Long.parseLong(pid)).orElse(null) : null;
      if (process != null && isOurs(process)) {
        succeeds(List.of("sh", "-c", "kill -s " + stopSignal + " " + pid));
        if (!await(() -> !isOurs(process), STOP_LIMIT)) {
          process.destroyForcibly();
          await(() -> !isOurs(process), STOP_LIMIT);
        }
      }
      Files.deleteIfExists(pidFile());
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** A process that has ended but was never reaped has no command line, so it counts as gone. */
  private boolean isOurs(ProcessHandle process) {
    return process.info().commandLine().filter(line -> line.contains(signature)).isPresent();
  }

  private Path pidFile() {
    return folder.resolve(name + ".pid");
  }

  static boolean succeeds(List<String> command) {
    try {
      run(command);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /** Runs a short command to its end. */
  static void run(List<String> command) throws IOException {
    Process process =
        new ProcessBuilder(command)
            .directory(Path.of("/").toFile())
            .redirectErrorStream(true)
            .start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(String.join(" ", command) + " failed: " + output.strip());
    }
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  static boolean await(BooleanSupplier condition, Duration limit) throws IOException {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > limit.toNanos()) {
        return false;
      }
      pause(POLL_MILLIS);
    }
    return true;
  }

  static void pause(long millis) throws IOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for a child process");
    }
  }
}
