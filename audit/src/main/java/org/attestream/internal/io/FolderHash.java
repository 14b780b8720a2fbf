package org.attestream.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.Arrays;
import org.attestream.merkle.Merkle;
import org.attestream.record.Hash;
import org.attestream.record.Manifest;

/**
 * The hash of a folder, version 1: the SHA-256 of a header line and of each file's hash and path.
 * Signed reports depend on it, so it never changes. In the folder, this gives the same:
 *
 * <pre>{@code
 * { echo attestream-folder-v1
 *   find -L . -type f -print0 | LC_ALL=C sort -z | xargs -0 sha256sum -z; } | sha256sum
 * }</pre>
 */
public final class FolderHash {

  private FolderHash() {}

  /** The hash by which records name a file or a folder. */
  public static Hash ofFileOrFolder(Path path) throws IOException {
    return Files.isDirectory(path) ? of(path) : SmallFile.sha256(path);
  }

  /** Whether the file starts as the text whose SHA-256 is a folder's hash. */
  public static boolean isManifest(Path file) throws IOException {
    byte[] header = Manifest.header();
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(header.length), header);
    }
  }

  static Hash of(Path folder) throws IOException {
    MessageDigest digest = Merkle.sha256();
    LocalFolder.list(folder)
        .writeManifest(
            new DigestOutputStream(OutputStream.nullOutputStream(), digest), (done, total) -> {});
    return new Hash(digest.digest());
  }
}
