package org.attestream.local;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.attestream.audit.source.DurableFile;

/** Whole-folder operations that the JDK lacks. */
public final class Folders {
  private Folders() {}

  public static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.deleteIfExists(file);
        }
      }
    }
  }

  /** Replaces a file so that a crash leaves the old content or the new, for its owner alone. */
  public static void write(Path file, byte[] content) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    Files.deleteIfExists(draft);
    Files.createFile(
        draft, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    Files.write(draft, content, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    flushFolderOf(file);
  }

  /**
   * Writes a file for its owner alone, unless it exists. Of several who race, all see the winner's.
   */
  public static void create(Path file, byte[] content) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + "." + UUID.randomUUID());
    write(draft, content);
    try {
      Files.createLink(file, draft);
    } catch (IOException | UnsupportedOperationException e) {
      // Not every disk has hard links.
      if (!Files.exists(file)) {
        Files.move(draft, file);
      }
    } finally {
      Files.deleteIfExists(draft);
    }
    flushFolderOf(file);
  }

  private static void flushFolderOf(Path file) throws IOException {
    DurableFile.flushFolder(Objects.requireNonNull(file.toAbsolutePath().getParent()));
  }
}
