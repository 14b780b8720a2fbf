package org.attestream.client;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import org.jspecify.annotations.Nullable;

/** Files and folders in a consumer's folder. No link is ever followed. */
final class Trees {
  /** Is given each entry, and a folder after all that it holds. */
  interface Visitor {
    void visit(Path entry, BasicFileAttributes attributes) throws IOException;
  }

  private Trees() {}

  static void walk(Path root, Visitor visitor) throws IOException {
    if (!Files.exists(root, NOFOLLOW_LINKS)) {
      return;
    }
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            visitor.visit(file, attributes);
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult postVisitDirectory(Path folder, @Nullable IOException failure)
              throws IOException {
            if (failure != null) {
              throw failure;
            }
            visitor.visit(
                folder, Files.readAttributes(folder, BasicFileAttributes.class, NOFOLLOW_LINKS));
            return FileVisitResult.CONTINUE;
          }
        });
  }

  static void delete(Path root) throws IOException {
    walk(root, (entry, attributes) -> Files.deleteIfExists(entry));
  }

  static boolean isFile(Path path) {
    return Files.isRegularFile(path, NOFOLLOW_LINKS);
  }

  static boolean isFolder(Path path) {
    return Files.isDirectory(path, NOFOLLOW_LINKS);
  }

  /** Makes a work folder, in place of anything else of its name. */
  static void makeFolder(Path folder) throws IOException {
    if (!isFolder(folder)) {
      Files.deleteIfExists(folder);
      Files.createDirectories(folder);
    }
  }

  /** Opens or makes a work file, in place of anything else of its name. */
  static FileChannel openFile(Path file) throws IOException {
    if (!isFile(file)) {
      delete(file);
    }
    return FileChannel.open(file, CREATE, READ, WRITE, NOFOLLOW_LINKS);
  }
}
