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
