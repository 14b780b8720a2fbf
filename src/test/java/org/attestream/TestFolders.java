package org.attestream;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AnnotatedElementContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.io.TempDirFactory;

/** Folders for fixtures, and for every {@code @TempDir}. */
public final class TestFolders implements TempDirFactory {
  private static final Path MEMORY = Path.of("/dev/shm");
  private static final boolean IN_MEMORY =
      Boolean.getBoolean("attestream.scratchInMemory") && memoryServes();

  @Override
  public Path createTempDirectory(AnnotatedElementContext element, ExtensionContext extension)
      throws IOException {
    return scratch("junit-");
  }

  /** Some tests run programs from their folders, which a mount option can forbid. */
  private static boolean memoryServes() {
    try {
      Path probe = Files.createTempFile(MEMORY, "attestream-", "");
      boolean executes = probe.toFile().setExecutable(true) && Files.isExecutable(probe);
      Files.delete(probe);
      return executes && MEMORY.toFile().getUsableSpace() > 8L << 30;
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * A new folder, in memory if the build allows it and there is room: deleting a run's hundred
   * databases from a disk can take longer than Maven waits. Benchmarks use the disk.
   */
  static Path scratch(String prefix) throws IOException {
    return IN_MEMORY
        ? Files.createTempDirectory(MEMORY, prefix)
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
