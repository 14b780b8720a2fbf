package org.attestream.cli.demo;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.internal.terminal.Failure;
import org.attestream.internal.terminal.Terminal;
import org.attestream.local.Folders;
import org.attestream.server.Server;
import org.attestream.server.ServerSettings;
import org.jspecify.annotations.Nullable;

/**
 * Starts a temporary server for the {@link Story}, and leaves nothing behind, even when
 * interrupted.
 */
public final class Demo implements Closeable {
  private final Path folder = Files.createTempDirectory("attestream-demo-");
  private @Nullable Server server;

  private Demo() throws IOException {}

  /**
   * Tells the story, and fails if any of it does not come true.
   *
   * @param file null for a made-up table
   * @param mark null to leave the file unmarked
   * @param keep whether to go on serving until the process is stopped
   */
  public static void run(
      Terminal terminal, @Nullable Path file, @Nullable JsonNode mark, boolean keep)
      throws IOException {
    try (Demo demo = new Demo()) {
      Thread cleanUp = new Thread(demo::close);
      Runtime.getRuntime().addShutdownHook(cleanUp);
      Path work = Files.createDirectory(demo.folder.resolve("work"));
      Material material = file == null ? Material.madeUp(work) : Material.of(file, mark, work);
      if (file != null && mark == null) {
        terminal.note(
            "No mark was given, so the file is opaque: delivered as it is, and not traceable to a"
                + " consumer. For a CSV file, add --type table --columns A,B --sigma 0.0005.");
      }
      terminal.note("Starting PostgreSQL, a local chain and the server in a temporary folder...");
      Server server = demo.start();
      ObjectNode summary = new Story(new Narrator(terminal), server, material, work).tell();
      if (keep) {
        invite(terminal, server, work, summary);
      }
      if (terminal.wantsJson()) {
        terminal.json(summary);
      }
      if (keep) {
        new Semaphore(0).acquireUninterruptibly();
      }
    } catch (UnusableFile e) {
      throw Failure.usage(String.valueOf(e.getMessage()));
    }
  }

  /** The tokens may be shown: they open only this throwaway server, on loopback. */
  private static void invite(Terminal terminal, Server server, Path work, ObjectNode summary) {
    String console = server.uri() + "/console";
    Path copies = work.resolve("Bob");
    summary
        .put("console", console)
        .put("providerToken", server.providerToken())
        .put("auditorToken", server.auditorToken())
        .put("copies", copies.toString());
    terminal.line("");
    terminal.table(
        List.of(
            List.of("Console", console),
            List.of("Provider token", server.providerToken()),
            List.of("Auditor token", server.auditorToken()),
            List.of("Copies to trace", copies.toString())));
    terminal.line("The server keeps running. Ctrl-C stops it and deletes its data.");
  }

  private synchronized Server start() throws IOException {
    server = Server.start(ServerSettings.local(folder.resolve("data")), Clock.systemUTC());
    return server;
  }

  @Override
  public synchronized void close() {
    if (server != null) {
      server.close();
    }
    try {
      Folders.delete(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
