package org.attestream.api.dataset;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.stream.Stream;
import org.attestream.record.Malformed;

/**
 * How a folder's sealed files travel. A part is some files that follow each other in the manifest,
 * joined with nothing between them, so that small files need no request each. Nothing here is
 * signed; each file's hash is. Immutable.
 */
public final class FolderLayout {
  private final long[][] parts;

  /** For each part, the sizes of its files. */
  @JsonCreator
  public FolderLayout(@JsonProperty(value = "parts", required = true) long[][] parts) {
    if (parts == null || Stream.of(parts).anyMatch(sizes -> sizes == null || sizes.length == 0)) {
      throw new Malformed("each part of a folder has at least one file");
    }
    this.parts = Stream.of(parts).map(long[]::clone).toArray(long[][]::new);
  }

  @JsonProperty("parts")
  private long[][] toJson() {
    return parts;
  }

  public int partCount() {
    return parts.length;
  }

  /** The sizes of a part's files, in order. */
  public long[] sizes(int part) {
    return parts[part].clone();
  }

  /** Whether it has this many files, of this many bytes together. */
  public boolean addsUpTo(long files, long bytes) {
    long filesLeft = files;
    long bytesLeft = bytes;
    for (long[] sizes : parts) {
      filesLeft -= sizes.length;
      for (long size : sizes) {
        if (size < 0 || size > bytesLeft) {
          return false;
        }
        bytesLeft -= size;
      }
    }
    return filesLeft == 0 && bytesLeft == 0;
  }
}
