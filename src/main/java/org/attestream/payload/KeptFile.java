package org.attestream.payload;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import org.apache.commons.io.input.BoundedInputStream;
import org.attestream.record.Hash;

/** A stored file, to be read whole or in part. */
public final class KeptFile {
  private final Backend backend;
  private final Hash hash;
  private final long size;

  KeptFile(Backend backend, Hash hash, long size) {
    this.backend = backend;
    this.hash = hash;
    this.size = size;
  }

  public Hash hash() {
    return hash;
  }

  public long size() {
    return size;
  }

  /** An address at which anyone can read the file for a while, if the store has such. */
  public Optional<URI> signedUrl(Duration lifetime) {
    return backend.signedUrl(hash, lifetime);
  }

  public InputStream open() throws IOException {
    return open(0, size);
  }

  public InputStream open(long offset, long length) throws IOException {
    return BoundedInputStream.builder()
        .setInputStream(backend.open(hash, offset))
        .setMaxCount(length)
        .get();
  }
}
