package org.attestream;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** Folders for fixtures that last as long as the test JVM. */
final class TestFolders {
  private TestFolders() {}

  /**
   * A new folder, in memory if the build allows it and there is room: deleting a run's hundred
   * databases from a disk can take longer than Maven waits. Benchmarks use the disk.
   */
  static Path scratch(String prefix) throws IOException {
    Path memory = Path.of("/dev/shm");
    return Boolean.getBoolean("attestream.scratchInMemory")
            && Files.isWritable(memory)
            && memory.toFile().getUsableSpace() > 8L << 30
        ? Files.createTempDirectory(memory, prefix)
        : Files.createTempDirectory(prefix);
  }

  /** When the JVM exits, stops the fixture and then deletes its folder. */
  static void removeAtExit(Path folder, Runnable stop) {
    Runnable remove =
        () -> {
          stop.run();
          try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
              Files.delete(file);
            }
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    Runtime.getRuntime().addShutdownHook(new Thread(remove));
  }
}
