package org.attestream.internal.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.attestream.record.Manifest;

/** Reads a manifest from a file without bringing it onto the heap. */
public final class MappedManifest {
  private MappedManifest() {}

  /** Checks the form and the size limit. The file must not change while the result is in use. */
  public static Manifest read(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      long size = Math.min(channel.size(), Manifest.MAX_BYTES + 1L);
      return Manifest.parse(channel.map(FileChannel.MapMode.READ_ONLY, 0, size));
    }
  }
}
