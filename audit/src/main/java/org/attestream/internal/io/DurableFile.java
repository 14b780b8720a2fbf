package org.attestream.internal.io;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.nio.file.attribute.PosixFilePermission.OWNER_READ;
import static java.nio.file.attribute.PosixFilePermission.OWNER_WRITE;
import static java.nio.file.attribute.PosixFilePermissions.asFileAttribute;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileAttribute;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * The atomic writer: a file appears under its name whole and durable, or not at all. Each writer
 * has a draft of its own, so several threads or processes may write one name at once.
 */
public final class DurableFile implements Closeable {
  /** Closing any channel to a file drops the process's lock on it, so no second one is opened. */
  private static final Map<Path, FileChannel> LOCKED = new HashMap<>();

  private final Path folder;
  private final Path draft;
  private final FileChannel channel;

  private DurableFile(Path folder, boolean ownerOnly) throws IOException {
    FileAttribute<?>[] permissions =
        ownerOnly && isPosix(folder)
            ? new FileAttribute<?>[] {asFileAttribute(EnumSet.of(OWNER_READ, OWNER_WRITE))}
            : new FileAttribute<?>[0];
    this.folder = folder;
    this.draft = folder.resolve(".attestream-" + UUID.randomUUID() + ".part");
    this.channel = FileChannel.open(draft, Set.of(CREATE_NEW, WRITE), permissions);
  }

  /** Starts a draft, which {@link #close} removes. Creates the folder if it is missing. */
  public static DurableFile in(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    return new DurableFile(folder, false);
  }

  /** A crash leaves either the old content or the new. */
  public static void replace(Path file, byte[] content) throws IOException {
    replace(file, content, false);
  }

  private static void replace(Path file, byte[] content, boolean ownerOnly) throws IOException {
    try (DurableFile next = new DurableFile(file.resolveSibling("."), ownerOnly)) {
      next.write(content);
      next.channel.force(true);
      Files.move(next.draft, file, StandardCopyOption.ATOMIC_MOVE);
      flushFolder(next.folder);
    }
  }

  /** As {@link #replace}, and only the owner can ever read the content. */
  public static void replaceOwnerOnly(Path file, byte[] content) throws IOException {
    replace(file, content, true);
  }

  /** Returns false if the name is taken. Of several who race, all see the winner's content. */
  public static boolean createOwnerOnly(Path file, byte[] content) throws IOException {
    try (DurableFile first = new DurableFile(file.resolveSibling("."), true)) {
      first.write(content);
      return first.tryKeepAs(file);
    }
  }

  /** Removes what killed writers left. The caller must be the folder's only user. */
  public static void removeDrafts(Path folder) throws IOException {
    try (DirectoryStream<Path> drafts = Files.newDirectoryStream(folder, ".attestream-*-*.part")) {
      for (Path draft : drafts) {
        Files.deleteIfExists(draft);
      }
    }
  }

  public FileChannel channel() {
    return channel;
  }

  public Path draft() {
    return draft;
  }

  public void write(byte[] bytes) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    while (buffer.hasRemaining()) {
      channel.write(buffer);
    }
  }

  /** Keeps it as {@code stem + rest}; if other content has that name, the stem gets a number. */
  public Path keep(String stem, String rest) throws IOException {
    for (int n = 1; ; n++) {
      Path file = folder.resolve(stem + (n == 1 ? "" : "." + n) + rest);
      if (tryKeepAs(file) || (Files.isRegularFile(file) && Files.mismatch(file, draft) == -1)) {
        return file;
      }
    }
  }

  /** Returns false if the name is taken. Either way, the name is durable. */
  public boolean tryKeepAs(Path file) throws IOException {
    channel.force(true);
    boolean kept = true;
    try {
      link(file);
    } catch (FileAlreadyExistsException e) {
      kept = false;
    }
    flushFolder(folder);
    return kept;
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

  /** Makes the names in a folder durable. Windows cannot open a folder, and does that by itself. */
  public static void flushFolder(Path folder) throws IOException {
    if (isPosix(folder)) {
      try (FileChannel entries = FileChannel.open(folder)) {
        entries.force(true);
      }
    }
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  /** As {@link #tryLock}, and fails with the message {@code otherwise} if the lock is taken. */
  public static FileChannel openLocked(Path file, String otherwise) throws IOException {
    return tryLock(file).orElseThrow(() -> new IOException(otherwise));
  }

  /** Locks a file until the channel is closed. Empty if another thread or process holds it. */
  public static synchronized Optional<FileChannel> tryLock(Path file) throws IOException {
    for (Map.Entry<Path, FileChannel> held : Map.copyOf(LOCKED).entrySet()) {
      if (!held.getValue().isOpen()) {
        // Waits for a close that is still under way, which would drop a new lock.
        held.getValue().close();
        LOCKED.remove(held.getKey());
      }
    }
    Path real = file.resolveSibling(".").toRealPath().resolve(file.getFileName());
    if (!LOCKED.containsKey(real)) {
      FileChannel channel = FileChannel.open(file, CREATE, WRITE);
      try {
        if (channel.tryLock() != null) {
          LOCKED.put(real, channel);
          return Optional.of(channel);
        }
      } catch (OverlappingFileLockException e) {
        // This process holds it under another name.
      } finally {
        if (!LOCKED.containsKey(real)) {
          channel.close();
        }
      }
    }
    return Optional.empty();
  }
}
