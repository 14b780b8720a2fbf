package org.attestream.local;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One user of a folder at a time. The system releases the lock when its holder dies. */
public final class FolderLock implements Closeable {
  /**
   * Closing a second channel to a locked file would drop this process's lock, so none is opened.
   */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final FileChannel channel;

  private FolderLock(Path folder, FileChannel channel) {
    this.folder = folder;
    this.channel = channel;
  }

  /** Creates the folder, for its owner alone, if it is missing. */
  public static FolderLock take(Path given) throws IOException {
    if (!Files.isDirectory(given)) {
      Files.createDirectories(given);
      Files.setPosixFilePermissions(given, PosixFilePermissions.fromString("rwx------"));
    }
    Path folder = given.toRealPath();
    if (!HELD.add(folder)) {
      throw inUse(folder);
    }
    try {
      FileChannel channel =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (channel.tryLock() == null) {
        channel.close();
        throw inUse(folder);
      }
      return new FolderLock(folder, channel);
    } catch (IOException e) {
      HELD.remove(folder);
      throw e;
    }
  }

  private static IOException inUse(Path folder) {
    return new IOException(
        folder + " is in use by another server; stop that one, or choose another folder");
  }

  /** The folder's real path, which is the same however it was named. */
  public Path folder() {
    return folder;
  }

  @Override
  public synchronized void close() {
    if (channel.isOpen()) {
      try {
        channel.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } finally {
        HELD.remove(folder);
      }
    }
  }
}
