package org.attestream.copies;

import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.attestream.copies.internal.Permits;
import org.attestream.merkle.Merkle;
import org.attestream.payload.KeptFile;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.SealedCopy;
import org.attestream.payload.SealingStream;
import org.attestream.payload.StagedFile;
import org.attestream.record.Hash;

/**
 * Sealed copies of datasets that are one file. Each is stored under its sealed hash. Thread-safe.
 */
final class FileCopies {
  private final PayloadStore payloads;
  private final CopyCache cache;
  private final RemakeLocks locks;
  private final Permits marking;
  private final boolean cacheInexact;

  FileCopies(
      PayloadStore payloads,
      CopyCache cache,
      RemakeLocks locks,
      Permits marking,
      boolean cacheInexact) {
    this.payloads = payloads;
    this.cache = cache;
    this.locks = locks;
    this.marking = marking;
    this.cacheInexact = cacheInexact;
  }

  Made make(Recipe recipe, Permits.Permit permit, LongConsumer progress) throws IOException {
    try (SealedCopy copy = stage(recipe, permit, progress)) {
      store(recipe, copy.file());
      return new Made(copy.payloadHash(), copy.file().hash(), copy.file().size());
    }
  }

  /** Gives the permit back early if storing the file is only a wait for the disk. */
  private SealedCopy stage(Recipe recipe, Permits.Permit permit, LongConsumer progress)
      throws IOException {
    SealedCopy copy =
        SealedCopy.stage(
            payloads,
            recipe.sealKey(),
            out -> recipe.fingerprint().writeCopy(recipe.master(), recipe.markKey(), out),
            progress);
    if (copy.file().isSmall()) {
      permit.close();
    }
    return copy;
  }

  private void store(Recipe recipe, StagedFile file) throws IOException {
    if (isCached(recipe, file.size())) {
      cache.put(file, recipe.sealKey(), Duration.ZERO);
    } else {
      payloads.keep(file);
    }
  }

  /** A file of a few bytes may by chance equal another under the same name, so it stays. */
  boolean isCached(Recipe recipe, long size) throws IOException {
    return size >= Hash.LENGTH
        && (cacheInexact || recipe.fingerprint().remakesExactly(recipe.master()));
  }

  SealedFile open(Copy copy) throws IOException {
    Hash name = copy.sealedHash();
    return locks.findOrMake(name, () -> Copies.find(payloads, cache, name), () -> remake(copy));
  }

  private SealedFile remake(Copy copy) throws IOException {
    try (Permits.Permit permit = marking.acquirePatiently();
        SealedCopy again = stage(copy.recipe(), permit, bytes -> {})) {
      if (!again.file().hash().equals(copy.sealedHash())) {
        throw new CopyLost(copy);
      }
      return Copies.handOut(again.file(), () -> store(copy.recipe(), again.file()));
    }
  }

  void discard(Copy copy, long size) throws IOException {
    if (size >= Hash.LENGTH) {
      cache.delete(List.of(copy.sealedHash()));
    }
  }

  boolean adopt(Copy copy, LongConsumer progress) throws IOException {
    Recipe recipe = copy.recipe();
    Optional<KeptFile> stored = payloads.find(copy.sealedHash());
    if (stored.isEmpty() || !isCached(recipe, stored.get().size())) {
      return false;
    }
    // A master that only this server's disk still has would give a remake that nobody can repeat.
    if (payloads.find(recipe.master().hash()).isEmpty()) {
      throw new IOException("its master is not in the payload store");
    }
    MessageDigest sealed = Merkle.sha256();
    try (Permits.Permit unused = marking.acquirePatiently()) {
      SealingStream plain =
          new SealingStream(
              recipe.sealKey(),
              new DigestOutputStream(OutputStream.nullOutputStream(), sealed),
              progress);
      recipe.fingerprint().writeCopy(recipe.master(), recipe.markKey(), plain);
      plain.finish();
    }
    if (!new Hash(sealed.digest()).equals(copy.sealedHash())) {
      throw new IOException("the master and the fingerprint secret give other bytes");
    }
    cache.adopt(copy.sealedHash(), stored.get().size(), recipe.sealKey());
    return true;
  }
}
