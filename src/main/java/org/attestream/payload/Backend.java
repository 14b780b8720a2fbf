package org.attestream.payload;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.attestream.record.Hash;

/** Where kept files are, each under its hash. Implementations are thread-safe. */
public interface Backend extends Closeable {
  /** A listing has one section for each first hex digit of a name. */
  int SECTIONS = 16;

  /** The file is durable when this returns. It may have been moved from its path. */
  void put(StagedFile file) throws IOException;

  /** As {@link #put}, for a file that {@link #local} will soon be asked for. */
  default void putMaster(StagedFile file) throws IOException {
    put(file);
  }

  /** Throws {@link NoSuchFileException} if there is no such file. */
  long size(Hash hash) throws IOException;

  /** The file's bytes from {@code offset} on. */
  InputStream open(Hash hash, long offset) throws IOException;

  /** The file on this machine's disk, fetched if need be. Ask again for each use. */
  Path local(Hash hash) throws IOException;

  /** An address at which anyone can read the file for a while, if this backend has such. */
  default Optional<URI> signedUrl(Hash hash, Duration lifetime) {
    return Optional.empty();
  }

  /** Does nothing if there is no such file. */
  void delete(Hash hash) throws IOException;

  /** Gives the names in one section, up to a thousand at a time. The sink may delete them. */
  void list(int section, PayloadStore.Names sink) throws IOException;

  /** Frees local space that is no longer needed. */
  default void trim() throws IOException {}

  @Override
  default void close() throws IOException {}
}
