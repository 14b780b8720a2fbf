package org.attestream.fingerprint;

import java.nio.file.Path;

/** A file found somewhere it should not be, under the name it was found with. */
public record Leak(String name, Path path) {
  public static Leak of(Path file) {
    return new Leak(String.valueOf(file.getFileName()), file);
  }
}
