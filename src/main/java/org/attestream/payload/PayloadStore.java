package org.attestream.payload;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.attestream.record.Hash;

/** Files named by their hashes. Nothing is held whole in memory. Thread-safe. */
public final class PayloadStore implements Closeable {
  private static final Duration STAGED_LIFETIME = Duration.ofDays(1);

  private final Backend backend;
  private final Path staging;

  /** {@code staging} is this store's alone, so whatever it holds now was left by a crash. */
  public PayloadStore(Backend backend, Path staging) throws IOException {
    this.backend = backend;
    this.staging = Files.createDirectories(staging);
    deleteStagedBefore(Long.MAX_VALUE);
  }

  public StagedFile stage(StagedFile.Content content) throws IOException {
    return StagedFile.write(staging, content);
  }

  /** The same without hashing it, for a file whose name is known once it is written. */
  public StagedFile stage(StagedFile.Content content, Supplier<Hash> name) throws IOException {
    return StagedFile.write(staging, content, name);
  }

  /** Takes the file over. It is stored for good when this returns, so an entry may name it. */
  public void keep(StagedFile file) throws IOException {
    backend.put(file);
  }

  /** As {@link #keep}, for a file that copies will be made from. */
  public void keepMaster(StagedFile file) throws IOException {
    backend.putMaster(file);
  }

  /** A kept file on this machine's disk. Ask again for each use. */
  public Path path(Hash hash) throws IOException {
    return backend.local(hash);
  }

  public KeptFile file(Hash hash) throws IOException {
    return file(hash, backend.size(hash));
  }

  /** Empty if no such file is kept. */
  public Optional<KeptFile> find(Hash hash) throws IOException {
    try {
      return Optional.of(file(hash));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  /** Saves asking the backend for a size that is known. */
  public KeptFile file(Hash hash, long size) {
    return new KeptFile(backend, hash, size);
  }

  public void delete(Hash hash) throws IOException {
    backend.delete(hash);
  }

  /** Removes forgotten temporary files, and cached ones beyond the cache's size. */
  public void tidy() throws IOException {
    deleteStagedBefore(System.currentTimeMillis() - STAGED_LIFETIME.toMillis());
    backend.trim();
  }

  private void deleteStagedBefore(long time) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(staging)) {
      for (Path file : files) {
        if (file.toFile().lastModified() < time) {
          Files.deleteIfExists(file);
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    backend.close();
  }
}
