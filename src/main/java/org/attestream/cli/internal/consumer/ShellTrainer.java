package org.attestream.cli.internal.consumer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.attestream.client.Trainer;
import org.attestream.internal.terminal.Terminal;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * Runs the user's command in a shell. Names and ids reach it as variables and never as shell text,
 * because the provider chooses some of them.
 */
final class ShellTrainer implements Trainer {
  /** Sends the command's output to stderr, so that stdout holds only results. */
  private static final String WRAPPER = "exec /bin/sh -c \"$1\" >&2 </dev/null";

  private final String command;
  private final FeedName feed;
  private final Map<String, String> environment;
  private final Terminal terminal;

  ShellTrainer(String command, FeedName feed, Map<String, String> environment, Terminal terminal) {
    this.command = command;
    this.feed = feed;
    this.environment = environment;
    this.terminal = terminal;
  }

  @Override
  public void train(Job job) throws IOException, Failed {
    ProcessBuilder builder =
        new ProcessBuilder("/bin/sh", "-c", WRAPPER, "sh", command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    describe(job, builder.environment());
    RecordId delivery = job.input().receipt().id();
    terminal.note(
        "Running the command on delivery %s (%s).".formatted(delivery, job.input().file()));
    int exit = run(builder);
    if (exit != 0) {
      throw new Failed("the command exited with %s on delivery %s".formatted(exit, delivery));
    }
  }

  private void describe(Job job, Map<String, String> variables) {
    environment.forEach(variables::putIfAbsent);
    variables.remove("ATTESTREAM_PASSWORD");
    variables.put("ATTESTREAM_FEED", feed.toString());
    variables.put("ATTESTREAM_DELIVERY", job.input().receipt().id().toString());
    variables.put("ATTESTREAM_INPUT", absolute(job.input().file()));
    variables.put("ATTESTREAM_RECEIPT", absolute(job.input().receiptFile()));
    variables.put("ATTESTREAM_OUTPUT", absolute(job.output()));
    variables.put("ATTESTREAM_PARENT", Objects.toString(job.parent(), ""));
    variables.put("ATTESTREAM_PARENT_OUTPUT", absolute(job.parentOutput()));
  }

  private static String absolute(@Nullable Path path) {
    return path == null ? "" : path.toAbsolutePath().toString();
  }

  private static int run(ProcessBuilder builder) throws IOException {
    Process process = builder.start();
    Thread hook = new Thread(() -> stop(process));
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      int exit = process.waitFor();
      // A command that was told to stop may exit with 0 and half an output. This throws then.
      Runtime.getRuntime().removeShutdownHook(hook);
      return exit;
    } catch (InterruptedException e) {
      stop(process);
      Runtime.getRuntime().removeShutdownHook(hook);
      Thread.currentThread().interrupt();
      throw new IOException("stopped while the command ran; nothing was reported", e);
    } catch (IllegalStateException shuttingDown) {
      throw new IOException("stopped while the command ran; nothing was reported", shuttingDown);
    }
  }

  private static void stop(Process process) {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.destroy();
    descendants.forEach(ProcessHandle::destroy);
  }
}
