package org.attestream.payload;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.attestream.record.Hash;

/** Files in a folder, which several servers may share. */
public final class FolderBackend implements Backend {
  private static final int LISTED_AT_ONCE = 1000;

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

  @Override
  public void list(int section, PayloadStore.Names sink) throws IOException {
    List<Hash> names = new ArrayList<>();
    for (int second = 0; second < SECTIONS; second++) {
      Path shard = folder.resolve(Integer.toHexString(section) + Integer.toHexString(second));
      if (!Files.isDirectory(shard)) {
        continue;
      }
      try (DirectoryStream<Path> files = Files.newDirectoryStream(shard)) {
        for (Path file : files) {
          PayloadStore.name(String.valueOf(file.getFileName()))
              .filter(name -> local(name).equals(file) && Files.isRegularFile(file))
              .ifPresent(names::add);
          if (names.size() == LISTED_AT_ONCE) {
            sink.accept(List.copyOf(names));
            names.clear();
          }
        }
      }
    }
    if (!names.isEmpty()) {
      sink.accept(names);
    }
  }
}
