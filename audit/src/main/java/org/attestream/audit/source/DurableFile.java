package org.attestream.audit.source;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/**
 * Replaces a small file so that a crash leaves either the old content or the new.
 *
 * @deprecated It is no tool for auditors, and stays only for programs that use it.
 */
@Deprecated
public final class DurableFile {
  private DurableFile() {}

  public static void replace(Path file, byte[] content) throws IOException {
    org.attestream.internal.io.DurableFile.replace(file, content);
  }

  public static void flushFolder(Path folder) throws IOException {
    org.attestream.internal.io.DurableFile.flushFolder(folder);
  }

  public static FileChannel openLocked(Path file, String otherwise) throws IOException {
    return org.attestream.internal.io.DurableFile.openLocked(file, otherwise);
  }
}
