package org.attestream.fingerprint.archive;

import java.io.IOException;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;

/**
 * One file of a dataset or a leak: the whole of it, or a member of its archive.
 *
 * @param dataset the master's id; 0 in a leak
 * @param name for messages only, never a path
 * @param identity equal only for equal bytes, and known without reading them; good for caching
 */
public record Member(long dataset, String name, Hash identity, Source source) {
  /** Reads the file, each time that it is called. */
  @FunctionalInterface
  public interface Source {
    byte[] bytes() throws IOException;
  }

  /** At most {@link Scheme#maxBytes} of them. */
  public byte[] bytes() throws IOException {
    return source.bytes();
  }

  public UnusableFile unusable(String problem) {
    return new UnusableFile(Malformed.quote(name) + ": " + problem);
  }
}
