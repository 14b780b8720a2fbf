package org.attestream.local;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.attestream.internal.io.DurableFile;

/** One user of a folder at a time. The system releases the lock when its holder dies. */
public final class FolderLock implements Closeable {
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
    FileChannel channel =
        DurableFile.openLocked(
            folder.resolve("lock"),
            folder + " is in use by another server; stop that one, or choose another folder");
    try {
      DurableFile.removeDrafts(folder);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
    return new FolderLock(folder, channel);
  }

  /** The folder's real path, which is the same however it was named. */
  public Path folder() {
    return folder;
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
