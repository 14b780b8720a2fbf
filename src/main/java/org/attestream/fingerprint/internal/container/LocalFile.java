package org.attestream.fingerprint.internal.container;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.record.Malformed;

/** A file on a local disk, for the formats that need to seek. */
public record LocalFile(String name, Path path) implements DataFile {
  public static LocalFile of(Master master) throws IOException {
    return new LocalFile(master.name(), master.path());
  }

  @Override
  public InputStream open() throws IOException {
    return Files.newInputStream(path);
  }

  @Override
  public byte[] bytes(int limit) throws IOException {
    if (Files.size(path) > limit) {
      throw new UnusableFile(
          Malformed.quote(name)
              + " is larger than the limit of "
              + (limit >> 20)
              + " MiB for one file");
    }
    return Files.readAllBytes(path);
  }
}
