package org.attestream.payload;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.function.Supplier;
import org.attestream.merkle.Merkle;
import org.attestream.record.Hash;

/** A temporary file with its hash. Closing it deletes it, unless a store has taken it over. */
public record StagedFile(Path path, Hash hash, long size) implements AutoCloseable {
  /** Writes a file's bytes. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  static StagedFile write(Path folder, Content content) throws IOException {
    MessageDigest digest = Merkle.sha256();
    return write(
        folder,
        out -> {
          OutputStream hashed = new BufferedOutputStream(new DigestOutputStream(out, digest));
          content.writeTo(hashed);
          hashed.flush();
        },
        () -> new Hash(digest.digest()));
  }

  static StagedFile write(Path folder, Content content, Supplier<Hash> name) throws IOException {
    Path path;
    try {
      path = Files.createTempFile(folder, "staged", null);
    } catch (IOException e) {
      throw DiskOutput.failed(e);
    }
    boolean written = false;
    try {
      try (OutputStream out = new BufferedOutputStream(new DiskOutput(path), 1 << 16)) {
        content.writeTo(out);
      }
      StagedFile file = new StagedFile(path, name.get(), Files.size(path));
      written = true;
      return file;
    } finally {
      if (!written) {
        Files.deleteIfExists(path);
      }
    }
  }

  /** The same file, to be kept under a name that is not its hash. */
  public StagedFile named(Hash name) {
    return new StagedFile(path, name, size);
  }

  /** Whether keeping it is a wait for the disk rather than work. */
  public boolean isSmall() {
    return size <= 1 << 20;
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(path);
  }
}
