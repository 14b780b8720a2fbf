package org.attestream.audit;

import java.io.IOException;
import java.nio.file.Path;
import org.attestream.record.Hash;
import org.attestream.record.Trust;

/** Reads receipts, trust files, keys and tokens, and refuses a file too large to be one. */
public final class SmallFile {
  private SmallFile() {}

  public static byte[] bytes(Path file) throws IOException {
    return org.attestream.internal.io.SmallFile.bytes(file);
  }

  /** Reads UTF-8 or UTF-16, with or without a byte-order mark. */
  public static String text(Path file) throws IOException {
    return org.attestream.internal.io.SmallFile.text(file);
  }

  public static Trust trust(Path file) throws IOException {
    return org.attestream.internal.io.SmallFile.trust(file);
  }

  /** The SHA-256 of a file of any size. */
  public static Hash sha256(Path file) throws IOException {
    return org.attestream.internal.io.SmallFile.sha256(file);
  }
}
