package org.attestream.payload;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.attestream.record.Hash;

/** Files named by their hashes. Nothing is held whole in memory. Thread-safe. */
public final class PayloadStore implements Closeable {
  private static final Duration STAGED_LIFETIME = Duration.ofDays(1);
  private static final Pattern NAME = Pattern.compile("[0-9a-f]{64}");

  /** Takes the names of stored files, some at a time. */
  @FunctionalInterface
  public interface Names {
    void accept(List<Hash> names) throws IOException;
  }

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

  /** Whether a file is kept under this hash, and has it. */
  public boolean isIntact(Hash hash) throws IOException {
    Optional<KeptFile> file = find(hash);
    if (file.isEmpty()) {
      return false;
    }
    try (InputStream in = file.get().open()) {
      return Hash.sha256(in).equals(hash);
    }
  }

  /** The kept files in one of the {@link Backend#SECTIONS}, and nothing else that is there. */
  public void list(int section, Names sink) throws IOException {
    backend.list(section, sink);
  }

  static Optional<Hash> name(String fileName) {
    return NAME.matcher(fileName).matches()
        ? Optional.of(new Hash(HexFormat.of().parseHex(fileName)))
        : Optional.empty();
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
