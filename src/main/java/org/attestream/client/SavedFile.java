package org.attestream.client;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** A file that appears under its name whole, durable, and never in another's place. */
final class SavedFile implements Closeable {
  private static final int MAX_NAME = 100;
  private static final int MAX_EXTENSION = 20;

  private final Path folder;
  private final Path draft;
  private final FileChannel channel;

  private SavedFile(Path folder) throws IOException {
    this.folder = folder;
    this.draft = folder.resolve(".attestream-" + UUID.randomUUID() + ".part");
    this.channel = FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
  }

  /** Starts a draft, which {@link #close} removes. */
  static SavedFile in(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    return new SavedFile(folder);
  }

  /** A crash leaves either the old content or the new. */
  static void replace(Path file, byte[] content) throws IOException {
    try (SavedFile next = in(file.resolveSibling("."))) {
      next.write(content);
      next.channel.force(true);
      Files.move(next.draft, file, StandardCopyOption.ATOMIC_MOVE);
      flushFolder(next.folder);
    }
  }

  /** A stranger's name, cut down to what is harmless on any system. It keeps its extension. */
  static String safeName(String offered) {
    String name =
        offered
            .substring(Math.max(offered.lastIndexOf('/'), offered.lastIndexOf('\\')) + 1)
            .replaceAll("[^A-Za-z0-9._-]+", "_");
    if (name.length() > MAX_NAME) {
      name =
          name.substring(0, MAX_NAME - MAX_EXTENSION)
              + name.substring(name.length() - MAX_EXTENSION);
    }
    name = name.replaceAll("\\.+$", "");
    return name.isEmpty() ? "payload" : name;
  }

  FileChannel channel() {
    return channel;
  }

  Path draft() {
    return draft;
  }

  void write(byte[] bytes) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    while (buffer.hasRemaining()) {
      channel.write(buffer);
    }
  }

  /** Keeps it as {@code stem + rest}; if other content has that name, the stem gets a number. */
  Path keep(String stem, String rest) throws IOException {
    for (int n = 1; ; n++) {
      Path file = folder.resolve(stem + (n == 1 ? "" : "." + n) + rest);
      if (tryKeepAs(file) || (Files.isRegularFile(file) && Files.mismatch(file, draft) == -1)) {
        return file;
      }
    }
  }

  /** Returns false if the name is taken. */
  boolean tryKeepAs(Path file) throws IOException {
    channel.force(true);
    try {
      link(file);
    } catch (FileAlreadyExistsException e) {
      return false;
    }
    flushFolder(folder);
    return true;
  }

  static void flushFolder(Path folder) throws IOException {
    // Windows cannot open a folder, and makes its entries durable by itself.
    if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      try (FileChannel entries = FileChannel.open(folder)) {
        entries.force(true);
      }
    }
  }

  /** A hard link claims a name atomically, which a rename does not. Not every disk has them. */
  private void link(Path file) throws IOException {
    try {
      Files.createLink(file, draft);
    } catch (FileAlreadyExistsException e) {
      throw e;
    } catch (IOException | UnsupportedOperationException e) {
      Files.move(draft, file);
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
    Files.deleteIfExists(draft);
  }
}
