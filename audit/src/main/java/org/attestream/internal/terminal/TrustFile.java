package org.attestream.internal.terminal;

import java.io.IOException;
import java.nio.file.Path;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Trust;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --trust} option of a command that has no pinned trust file to fall back on. */
public final class TrustFile {
  @Option(
      names = "--trust",
      paramLabel = "FILE",
      description = "The provider's trust file (ATTESTREAM_TRUST). Required.")
  private @Nullable Path file;

  public Trust read() throws IOException {
    return read(file);
  }

  public static Trust read(@Nullable Path file) throws IOException {
    if (file == null) {
      throw Failure.usage("name the provider's trust file with --trust FILE");
    }
    return SmallFile.trust(file);
  }
}
