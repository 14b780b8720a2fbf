package org.attestream.fingerprint.internal.container;

import java.io.IOException;
import java.io.InputStream;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.record.Malformed;

/** A file's name and bytes, on a disk or in a {@link Container}. */
public interface DataFile {
  /** For messages only, never a path. */
  String name();

  /** A new stream from the first byte, which the caller closes. */
  InputStream open() throws IOException;

  /** The whole file, unless it is larger than {@code limit} bytes. */
  byte[] bytes(int limit) throws IOException;

  /** The first bytes, or all of a shorter file. */
  default byte[] head(int length) throws IOException {
    try (InputStream in = open()) {
      return in.readNBytes(length);
    }
  }

  default UnusableFile unusable(String problem) {
    return new UnusableFile(Malformed.quote(name()) + ": " + problem);
  }
}
