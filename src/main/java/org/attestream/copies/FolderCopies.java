package org.attestream.copies;

import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.attestream.copies.internal.Permits;
import org.attestream.internal.io.Parallel;
import org.attestream.merkle.Merkle;
import org.attestream.payload.KeptFile;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.SealingStream;
import org.attestream.payload.StagedFile;
import org.attestream.record.Hash;
import org.attestream.record.Manifest;
import org.jspecify.annotations.Nullable;

/** Sealed copies of folders. Each is stored as its parts and its index. Thread-safe. */
final class FolderCopies {
  /** Without its index, every part of a download would need the whole copy made again. */
  private static final Duration INDEX_HOLD = Duration.ofMinutes(15);

  /** The permits bound the marking. Spare threads use them while others wait for the disk. */
  private static final int THREADS = 2 * Parallel.CORES;

  /** The two folder hashes of a copy, and its size, as its files pass. */
  private static final class Totals {
    private final MessageDigest plain = Merkle.sha256();
    private final MessageDigest sealed = Merkle.sha256();
    private long size;

    Totals() {
      plain.update(Manifest.header());
      sealed.update(Manifest.header());
    }

    void add(CopyIndex.File file, String path) {
      plain.update(Manifest.line(file.payloadHash(), path));
      sealed.update(Manifest.line(file.sealedHash(), path));
      size += file.size();
    }

    Made finish() {
      return new Made(new Hash(plain.digest()), new Hash(sealed.digest()), size);
    }
  }

  private final PayloadStore payloads;
  private final CopyCache cache;
  private final RemakeLocks locks;
  private final Permits marking;
  private final boolean cacheInexact;

  FolderCopies(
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

  /** Makes every part, on all cores. If the copy was made before, it must come out the same. */
  Made make(Recipe recipe, @Nullable Copy earlier, LongConsumer progress) throws IOException {
    StoredFolder folder = recipe.requireFolder();
    FolderPlan plan = folder.plan();
    int fitting = partsThatFit(plan);
    Totals totals = new Totals();
    try (StagedFile index =
        payloads.stage(
            out ->
                Parallel.inOrder(
                    plan.partCount(),
                    THREADS,
                    part ->
                        makePart(recipe, part, part < fitting || !isCached(plan, part), progress),
                    (part, files) -> {
                      int at = plan.firstFile(part);
                      for (CopyIndex.File file : files) {
                        file.writeTo(out);
                        totals.add(file, folder.manifest().path(at++));
                      }
                    }))) {
      Made made = totals.finish();
      if (earlier != null && !made.sealedHash().equals(earlier.sealedHash())) {
        throw new CopyLost(earlier);
      }
      StagedFile named = index.named(CopyIndex.name(recipe.sealKey()));
      if (!keepsParts(recipe)) {
        cache.put(named, recipe.sealKey(), INDEX_HOLD);
      } else {
        payloads.keep(named);
      }
      return made;
    }
  }

  /** The others are only hashed for now: storing them would push out those that are sent first. */
  private int partsThatFit(FolderPlan plan) {
    int parts = 0;
    for (long room = cache.capacity(); parts < plan.partCount(); parts++) {
      room -= plan.partSize(parts);
      if (room < 0) {
        return parts * 3 / 4;
      }
    }
    return parts;
  }

  private boolean isCached(FolderPlan plan, int part) {
    return cacheInexact || plan.isExact(part);
  }

  private List<CopyIndex.File> makePart(
      Recipe recipe, int part, boolean store, LongConsumer progress) throws IOException {
    List<CopyIndex.File> files = new ArrayList<>();
    if (store) {
      try (StagedFile file = stagePart(recipe, part, files, progress)) {
        store(recipe, part, file);
      }
    } else {
      seal(recipe, part, OutputStream.nullOutputStream(), files, progress);
    }
    return files;
  }

  private StagedFile stagePart(
      Recipe recipe, int part, List<CopyIndex.File> files, LongConsumer progress)
      throws IOException {
    return payloads.stage(
        out -> seal(recipe, part, out, files, progress),
        () -> CopyIndex.partName(recipe.sealKey(), files));
  }

  private void seal(
      Recipe recipe, int part, OutputStream out, List<CopyIndex.File> files, LongConsumer progress)
      throws IOException {
    StoredFolder folder = recipe.requireFolder();
    int first = folder.plan().firstFile(part);
    MessageDigest sealed = Merkle.sha256();
    OutputStream hashed = new DigestOutputStream(out, sealed);
    try (Permits.Permit unused = marking.acquirePatiently()) {
      for (int file = first; file < first + folder.plan().fileCount(part); file++) {
        SealingStream plain =
            new SealingStream(folder.manifest().key(file, recipe.sealKey()), hashed, progress);
        recipe.writeCopy(file, plain);
        Hash payloadHash = plain.finish();
        if (!folder.plan().isMarked(file) && !payloadHash.equals(folder.manifest().hash(file))) {
          throw new IOException(
              "the master "
                  + folder.manifest().hash(file)
                  + " is damaged; restore it from a backup");
        }
        files.add(new CopyIndex.File(payloadHash, new Hash(sealed.digest()), plain.size()));
      }
    }
  }

  private void store(Recipe recipe, int part, StagedFile file) throws IOException {
    if (isCached(recipe.requireFolder().plan(), part)) {
      cache.put(file, recipe.sealKey(), Duration.ZERO);
    } else {
      payloads.keep(file);
    }
  }

  Optional<CopyIndex> storedIndex(Recipe recipe) throws IOException {
    return payloads
        .find(CopyIndex.name(recipe.sealKey()))
        .map(file -> new CopyIndex(recipe.requireFolder(), recipe.sealKey(), file));
  }

  CopyIndex index(Copy copy) throws IOException {
    Recipe recipe = copy.recipe();
    Hash name = CopyIndex.name(recipe.sealKey());
    cache.touch(name, INDEX_HOLD);
    return locks.findOrMake(
        name,
        () -> storedIndex(recipe),
        () -> {
          make(recipe, copy, bytes -> {});
          return storedIndex(recipe).orElseThrow();
        });
  }

  SealedFile open(Copy copy, int part) throws IOException {
    Hash name = CopyIndex.partName(copy.recipe().sealKey(), index(copy).part(part));
    return locks.findOrMake(
        name, () -> Copies.find(payloads, cache, name), () -> remake(copy, part, name));
  }

  private SealedFile remake(Copy copy, int part, Hash name) throws IOException {
    try (StagedFile again = stagePart(copy.recipe(), part, new ArrayList<>(), bytes -> {})) {
      if (!again.hash().equals(name)) {
        throw new CopyLost(copy);
      }
      return Copies.handOut(again, () -> store(copy.recipe(), part, again));
    }
  }

  void discard(Recipe recipe) throws IOException {
    Optional<CopyIndex> index = storedIndex(recipe);
    if (index.isPresent()) {
      cache.delete(index.get().partNames());
      cache.delete(List.of(CopyIndex.name(recipe.sealKey())));
    }
    cache.drop(recipe.sealKey());
  }

  boolean keepsParts(Recipe recipe) {
    FolderPlan plan = recipe.requireFolder().plan();
    return !IntStream.range(0, plan.partCount()).allMatch(part -> isCached(plan, part));
  }

  /** The stored index, if it gives the copy's sealed hash. */
  Optional<CopyIndex> checkedIndex(Copy copy) throws IOException {
    Optional<CopyIndex> index = storedIndex(copy.recipe());
    if (index.isEmpty()) {
      return index;
    }
    MessageDigest digest = Merkle.sha256();
    try {
      index
          .get()
          .writeManifest(true, new DigestOutputStream(OutputStream.nullOutputStream(), digest));
    } catch (EOFException e) {
      return Optional.empty();
    }
    return new Hash(digest.digest()).equals(copy.sealedHash()) ? index : Optional.empty();
  }

  /** The index is the last to be adopted, once every part has come out the same. */
  boolean adopt(Copy copy, LongConsumer progress) throws IOException {
    Recipe recipe = copy.recipe();
    Optional<CopyIndex> index = checkedIndex(copy);
    if (index.isEmpty()) {
      return false;
    }
    boolean whole = !keepsParts(recipe);
    List<Hash> names = index.get().partNames();
    for (int part = 0; part < names.size(); part++) {
      Hash name = names.get(part);
      if (!isCached(recipe.requireFolder().plan(), part) || cache.has(name)) {
        continue;
      }
      Optional<KeptFile> stored = payloads.find(name);
      if (whole || stored.isPresent()) {
        requireMasters(recipe.requireFolder(), part);
      }
      if ((whole || stored.isPresent())
          && !CopyIndex.partName(recipe.sealKey(), makePart(recipe, part, false, progress))
              .equals(name)) {
        throw new IOException("the masters and the fingerprint secret give other bytes");
      }
      if (stored.isPresent()) {
        cache.adopt(name, stored.get().size(), recipe.sealKey());
      }
    }
    if (whole) {
      Hash name = CopyIndex.name(recipe.sealKey());
      cache.adopt(name, payloads.file(name).size(), recipe.sealKey());
    }
    return true;
  }

  /** A master that only this server's disk still has would give a remake that nobody can repeat. */
  private void requireMasters(StoredFolder folder, int part) throws IOException {
    int first = folder.plan().firstFile(part);
    for (int file = first; file < first + folder.plan().fileCount(part); file++) {
      Hash master = folder.manifest().hash(file);
      if (payloads.find(master).isEmpty()) {
        throw new IOException("its master " + master + " is not in the payload store");
      }
    }
  }
}
