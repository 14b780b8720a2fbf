package org.attestream.client;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;

/** A downloaded file or {@link SealedFolder}, from its check until it has been opened. */
record SealedCopy(Path path) {
  /** Where the payload grows until it is whole. */
  Path plain() {
    return Trees.isFolder(path)
        ? path.resolve("plain")
        : path.resolveSibling("." + path.getFileName() + ".plain");
  }

  /** If so, it may no longer be whole, and only {@link #open} can tell whether it is sound. */
  boolean isBeingOpened() {
    return Files.exists(path, NOFOLLOW_LINKS)
        && (Files.exists(plain(), NOFOLLOW_LINKS) || isProof());
  }

  private boolean isProof() {
    return Trees.isFolder(path) && Trees.isFolder(path.resolve(FolderOpener.PROOF));
  }

  boolean isWhole(Hash payloadHash, Hash sealedHash) throws IOException {
    if (!Trees.isFolder(path)) {
      return Trees.isFile(path) && SmallFile.sha256(path).equals(sealedHash);
    }
    try {
      return SealedFolder.reread(path, payloadHash, sealedHash).isWhole();
    } catch (DamagedDownload e) {
      return false;
    }
  }

  /**
   * Leaves the payload at {@link #plain}, checked and durable.
   *
   * @return what the key does wrong, if it does not fit; this copy then proves that
   * @throws DamagedDownload if this copy is of no use any more
   */
  Optional<String> open(Delivery delivery) throws IOException {
    Consent signed = delivery.statement();
    if (isProof()) {
      return Optional.of("does not open one of the folder's files to its signed hash");
    }
    if (Trees.isFolder(path)) {
      SealedFolder folder = SealedFolder.reread(path, signed.payloadHash(), signed.sealedHash());
      return new FolderOpener(folder, delivery.key(), plain())
          .open()
          .map(file -> "does not open " + Malformed.quote(file) + " to its signed hash");
    }
    boolean resumed = isBeingOpened();
    Hash found;
    try (FileChannel from = Trees.openFile(path);
        FileChannel to = Trees.openFile(plain())) {
      DurableFile.flushFolder(path.resolveSibling("."));
      found = new Unsealer().move(from, delivery.key(), to, signed.payloadHash(), Unsealer.SEGMENT);
    }
    if (found.equals(signed.payloadHash())) {
      return Optional.empty();
    }
    if (resumed && !isWhole(signed.payloadHash(), signed.sealedHash())) {
      throw new DamagedDownload();
    }
    Files.delete(plain());
    return Optional.of(
        "opens the sealed file to SHA-256 %s, not to the signed %s"
            .formatted(found, signed.payloadHash()));
  }

  void delete() throws IOException {
    Trees.delete(plain());
    Trees.delete(path);
  }
}
