package org.attestream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Real data and conformance cases that are kept beside the checkout, in {@code ../shared}. */
public final class Shared {
  private Shared() {}

  /** The file, or a skipped test if the folder is absent. In CI its absence is a failure. */
  public static Path file(String name) {
    Path folder = Path.of("..", "shared").toAbsolutePath().normalize();
    if (!"true".equals(System.getenv("CI"))) {
      assumeTrue(Files.isDirectory(folder), "needs the test data in " + folder);
    }
    Path file = folder.resolve(name);
    assertThat(file).exists();
    return file;
  }
}
