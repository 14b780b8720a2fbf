package org.attestream.client;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.attestream.internal.io.DurableFile;
import org.attestream.record.Hash;
import org.jspecify.annotations.Nullable;

/**
 * A download that outlives its run, named by the hash that it will have. One fetch holds it at a
 * time.
 */
final class PartialFile implements Closeable {
  /** Closing any channel to a file drops the process's lock on it, so no second one is opened. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel channel;
  private boolean gone;

  private PartialFile(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
  }

  /** Nothing if another fetch holds it, or if the disk has no locks. */
  static Optional<PartialFile> claim(Path folder, Hash hash) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Path path =
        folder
            .toRealPath()
            .resolve(".attestream-" + HexFormat.of().formatHex(hash.bytes()) + ".part");
    if (!HELD.add(path)) {
      return Optional.empty();
    }
    FileChannel channel = null;
    boolean claimed = false;
    try {
      if (Files.isSymbolicLink(path)) {
        Files.delete(path);
      }
      path.toFile().createNewFile();
      Object before = identity(path);
      channel =
          FileChannel.open(
              path, StandardOpenOption.READ, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
      // Its last holder may have renamed it meanwhile.
      claimed = channel.tryLock() != null && Objects.equals(before, identity(path));
      return claimed ? Optional.of(new PartialFile(path, channel)) : Optional.empty();
    } catch (IOException e) {
      return Optional.empty();
    } finally {
      if (!claimed) {
        if (channel != null) {
          channel.close();
        }
        HELD.remove(path);
      }
    }
  }

  private static @Nullable Object identity(Path path) throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
  }

  FileChannel channel() {
    return channel;
  }

  /** Durable under its new name when this returns. */
  Path keepAs(Path file) throws IOException {
    channel.force(true);
    Files.move(path, file);
    gone = true;
    DurableFile.flushFolder(path.resolveSibling("."));
    return file;
  }

  /** An empty one is removed. */
  @Override
  public void close() throws IOException {
    try (channel) {
      if (!gone && Files.size(path) == 0) {
        Files.delete(path);
      }
    } finally {
      HELD.remove(path);
    }
  }
}
