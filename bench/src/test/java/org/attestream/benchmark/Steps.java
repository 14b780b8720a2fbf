package org.attestream.benchmark;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs the steps of a long run, and prints each one's time, peak memory and disk. Needs Linux. */
final class Steps {
  /** What is done to a command, or to its server, once the command has written so many bytes. */
  record Fault(long afterBytes, Action action) {}

  interface Action {
    void on(Process command) throws Exception;
  }

  private static final int SAMPLE_MILLIS = 10;
  private static final int MAX_MINUTES = 30;

  private final Site site;
  private final Path folder;
  private final FileStore disk;
  private final long freeAtStart;

  Steps(Site site, Path folder) throws IOException {
    this.site = site;
    this.folder = folder;
    this.disk = Files.getFileStore(folder);
    this.freeAtStart = disk.getUsableSpace();
    System.out.printf(
        "%-42s %8s %10s %10s %8s%n", "", "seconds", "client MB", "server MB", "disk MB");
  }

  void time(String name, Samples.Work work) throws Exception {
    double seconds = Samples.seconds(work);
    System.out.printf("%-42s %8.1f %10s %10s %8d%n", name, seconds, "", "", diskUsed() / 1_000_000);
  }

  /** Returns what the command printed on stdout. Throws unless it exits with 0. */
  String run(String name, ProcessBuilder command) throws Exception {
    if (!run(name, command, null)) {
      throw failure(name + " failed");
    }
    return output();
  }

  /** Whether the command exited with 0. Throws if it ended before the fault. */
  boolean run(String name, ProcessBuilder command, @Nullable Fault fault) throws Exception {
    long start = System.nanoTime();
    Process process =
        command
            .redirectOutput(folder.resolve("stdout").toFile())
            .redirectError(folder.resolve("stderr").toFile())
            .start();
    long client = 0;
    long server = 0;
    long used = 0;
    Fault pending = fault;
    try {
      do {
        client = Math.max(client, counter(process.pid(), "status", "VmHWM:"));
        server = Math.max(server, counter(site.pid(), "status", "VmRSS:"));
        used = Math.max(used, diskUsed());
        if (pending != null && counter(process.pid(), "io", "wchar:") >= pending.afterBytes()) {
          pending.action().on(process);
          pending = null;
        }
        if (System.nanoTime() - start > TimeUnit.MINUTES.toNanos(MAX_MINUTES)) {
          throw failure(name + " took over " + MAX_MINUTES + " minutes");
        }
      } while (!process.waitFor(
          SAMPLE_MILLIS * (pending == null ? 10L : 1L), TimeUnit.MILLISECONDS));
    } finally {
      process.destroyForcibly();
    }
    System.out.printf(
        "%-42s %8.1f %10d %10d %8d%n",
        name, (System.nanoTime() - start) / 1e9, client / 1000, server / 1000, used / 1_000_000);
    if (pending != null) {
      throw failure(name + " ended before the kill");
    }
    return process.exitValue() == 0;
  }

  String output() throws IOException {
    return Files.readString(folder.resolve("stdout"));
  }

  private IOException failure(String what) throws IOException {
    return new IOException(what + ":\n" + output() + Files.readString(folder.resolve("stderr")));
  }

  private long diskUsed() throws IOException {
    return freeAtStart - disk.getUsableSpace();
  }

  /** 0 once the process has ended. */
  private static long counter(long pid, String file, String label) {
    try {
      return Files.readAllLines(Path.of("/proc/" + pid, file)).stream()
          .filter(line -> line.startsWith(label))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException ended) {
      return 0;
    }
  }
}
