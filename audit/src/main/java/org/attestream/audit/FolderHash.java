package org.attestream.audit;

import java.io.IOException;
import java.nio.file.Path;
import org.attestream.record.Hash;

/** The hash by which records name a file or a folder. */
public final class FolderHash {
  private FolderHash() {}

  public static Hash ofFileOrFolder(Path path) throws IOException {
    return org.attestream.internal.io.FolderHash.ofFileOrFolder(path);
  }
}
