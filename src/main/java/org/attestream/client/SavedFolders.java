package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.FolderHash;
import org.attestream.internal.io.SmallFile;
import org.attestream.merkle.Merkle;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;

/**
 * Tells whether a saved folder is unchanged. As Git does, it hashes the files only if a name, a
 * size or a modification time differs from when they were last checked.
 */
record SavedFolders(Path inbox) {
  boolean has(Path folder, Hash hash) throws IOException {
    byte[] stamp = stamp(folder, hash);
    if (Trees.isFile(stampFile(folder))
        && Arrays.equals(stamp, SmallFile.bytes(stampFile(folder)))) {
      return true;
    }
    try {
      return FolderHash.ofFileOrFolder(folder).equals(hash);
    } catch (Malformed e) {
      return false;
    }
  }

  void noteChecked(Path folder, Hash hash) throws IOException {
    Files.createDirectories(inbox.resolve(".attestream"));
    DurableFile.replace(stampFile(folder), stamp(folder, hash));
  }

  private Path stampFile(Path folder) {
    return inbox.resolve(".attestream").resolve(folder.getFileName() + ".checked");
  }

  private static byte[] stamp(Path folder, Hash hash) throws IOException {
    MessageDigest digest = Merkle.sha256();
    digest.update(hash.bytes());
    Trees.walk(
        folder,
        (entry, attributes) -> {
          if (!attributes.isDirectory()) {
            String line =
                folder.relativize(entry)
                    + "\0"
                    + attributes.size()
                    + " "
                    + attributes.lastModifiedTime().toInstant().toEpochMilli()
                    + " "
                    + attributes.fileKey()
                    + "\0";
            digest.update(line.getBytes(UTF_8));
          }
        });
    return digest.digest();
  }
}
