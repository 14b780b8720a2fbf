package org.attestream.fingerprint;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.attestream.record.Hash;

/**
 * A dataset as its provider published it.
 *
 * @param name the file's name when it was published; the local path need not resemble it
 * @param hash the SHA-256 of its bytes
 */
public record Master(long id, String name, Hash hash, Source source) {
  /** Brings the file to a local disk. Called only when the bytes are needed, and maybe again. */
  @FunctionalInterface
  public interface Source {
    Path path() throws IOException;
  }

  /** A local file, which this reads once to hash it. */
  public static Master of(long id, Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new Master(id, String.valueOf(file.getFileName()), Hash.sha256(in), () -> file);
    }
  }

  public Path path() throws IOException {
    return source.path();
  }
}
