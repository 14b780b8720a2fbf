package org.attestream.payload;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.attestream.record.Hash;

/** Files in a folder, each named by its hash. Nothing is held whole in memory. Thread-safe. */
public final class PayloadStore {
  private final Path folder;
  private final Path staging;

  public PayloadStore(Path folder) throws IOException {
    this.folder = folder;
    this.staging = Files.createDirectories(folder.resolve("staging"));
  }

  public StagedFile stage(StagedFile.Content content) throws IOException {
    return StagedFile.write(staging, content);
  }

  /** Takes the file over. It is on the disk for good when this returns, so an entry may name it. */
  public void keep(StagedFile file) throws IOException {
    Path target = path(file.hash());
    Path shard = requireNonNull(target.getParent());
    if (!Files.isDirectory(shard)) {
      Files.createDirectories(shard);
      flush(folder);
    }
    flush(file.path());
    Files.move(file.path(), target, StandardCopyOption.ATOMIC_MOVE);
    flush(shard);
  }

  private static void flush(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
      channel.force(true);
    }
  }

  /** Where the file with this hash is, if it was kept. */
  public Path path(Hash hash) {
    String name = hash.toString().substring(2);
    return folder.resolve(name.substring(0, 2)).resolve(name);
  }

  public void delete(Hash hash) throws IOException {
    Files.deleteIfExists(path(hash));
  }
}
