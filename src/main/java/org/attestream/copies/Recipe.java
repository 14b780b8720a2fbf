package org.attestream.copies;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.record.Hash;
import org.attestream.record.SealKey;
import org.jspecify.annotations.Nullable;

/**
 * All that a sealed copy follows from.
 *
 * @param master the dataset; for a folder, its manifest
 * @param folder null for one file
 */
public record Recipe(
    Master master,
    @Nullable StoredFolder folder,
    Fingerprint fingerprint,
    MarkKey markKey,
    SealKey sealKey) {
  /** Names the copy without giving its key away. */
  Hash id() {
    return id(sealKey);
  }

  static Hash id(SealKey key) {
    return Hash.sha256(key.bytes());
  }

  StoredFolder requireFolder() {
    return requireNonNull(folder);
  }

  /** Writes the plain copy of one file of the folder. */
  public void writeCopy(int file, OutputStream out) throws IOException {
    Master one = requireFolder().master(file);
    if (requireFolder().plan().isMarked(file)) {
      fingerprint.writeCopy(one, markKey, out);
    } else {
      Files.copy(one.path(), out);
    }
  }
}
