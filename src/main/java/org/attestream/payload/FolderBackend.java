package org.attestream.payload;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import org.attestream.record.Hash;

/** Files in a folder, which several servers may share. */
public final class FolderBackend implements Backend {
  private final Path folder;

  public FolderBackend(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
  }

  @Override
  public void put(StagedFile file) {
    Path target = local(file.hash());
    Path shard = requireNonNull(target.getParent());
    try {
      if (!Files.isDirectory(shard)) {
        Files.createDirectories(shard);
        flush(folder);
      }
      flush(file.path());
      Files.move(file.path(), target, StandardCopyOption.ATOMIC_MOVE);
      flush(shard);
    } catch (IOException e) {
      throw DiskOutput.failed(e);
    }
  }

  private static void flush(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
      channel.force(true);
    }
  }

  @Override
  public long size(Hash hash) throws IOException {
    return Files.size(local(hash));
  }

  @Override
  public InputStream open(Hash hash, long offset) throws IOException {
    return Channels.newInputStream(FileChannel.open(local(hash)).position(offset));
  }

  @Override
  public Path local(Hash hash) {
    String name = HexFormat.of().formatHex(hash.bytes());
    return folder.resolve(name.substring(0, 2)).resolve(name);
  }

  @Override
  public void delete(Hash hash) throws IOException {
    Files.deleteIfExists(local(hash));
  }
}
