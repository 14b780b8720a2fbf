package org.attestream.copies;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.attestream.copies.internal.Permits;
import org.attestream.payload.KeptFile;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Hash;
import org.jdbi.v3.core.Jdbi;

/**
 * Makes sealed copies and hands them out. One that has left the cache is made again, and held to
 * the hashes that were offered before its first byte can be read. Thread-safe.
 */
public final class Copies {
  /** Up to this size a copy is made at once, and its use is not worth a write to the database. */
  public static final long SMALL_BYTES = 1 << 20;

  /** Work that reads or writes files. */
  @FunctionalInterface
  interface Step {
    void run() throws IOException;
  }

  private final CopyCache cache;
  private final FileCopies files;
  private final FolderCopies folders;
  private final Permits marking;

  public Copies(
      Jdbi jdbi, PayloadStore payloads, CopyCache cache, Permits marking, CopySettings settings) {
    RemakeLocks locks = new RemakeLocks(jdbi);
    this.cache = cache;
    this.marking = marking;
    this.files = new FileCopies(payloads, cache, locks, marking, settings.cacheInexact());
    this.folders = new FolderCopies(payloads, cache, locks, marking, settings.cacheInexact());
  }

  public CopyCache cache() {
    return cache;
  }

  /**
   * Makes a new copy, and waits for marking permits however long that takes.
   *
   * @param progress is told, on any thread, how many more bytes were sealed; it may throw to stop
   *     the work
   */
  public Made make(Recipe recipe, LongConsumer progress) throws IOException {
    if (recipe.folder() != null) {
      return folders.make(recipe, null, progress);
    }
    try (Permits.Permit permit = marking.acquirePatiently()) {
      return files.make(recipe, permit, progress);
    }
  }

  /** Makes a new copy of one file, under a permit that the caller holds. It may be closed early. */
  public Made makeFile(Recipe recipe, Permits.Permit permit) throws IOException {
    return files.make(recipe, permit, bytes -> {});
  }

  /** The sealed file of a dataset that is one file. */
  public SealedFile file(Copy copy) throws IOException {
    return files.open(copy);
  }

  /** The hashes and sizes of a folder's copy. */
  public CopyIndex index(Copy copy) throws IOException {
    return folders.index(copy);
  }

  /** One part of a folder's sealed files. */
  public SealedFile part(Copy copy, int part) throws IOException {
    return folders.open(copy, part);
  }

  /** The names of a folder copy's index and parts. Empty if its index is missing or damaged. */
  public Optional<List<Hash>> fileNames(Copy copy) throws IOException {
    Optional<CopyIndex> index = folders.checkedIndex(copy);
    if (index.isEmpty()) {
      return Optional.empty();
    }
    List<Hash> names = new ArrayList<>(index.get().partNames());
    names.add(CopyIndex.name(copy.recipe().sealKey()));
    return Optional.of(names);
  }

  /** Whether a folder's copy has parts that are kept outside the cache. */
  public boolean keepsParts(Copy copy) {
    return folders.keepsParts(copy.recipe());
  }

  /**
   * Leaves to the cache those stored files of a copy that it may drop, each once it has been made
   * again with the signed hash.
   *
   * @return false if there was nothing to make again
   * @throws IOException if making it fails or gives other bytes; what is left then stays
   */
  public boolean adopt(Copy copy, LongConsumer progress) throws IOException {
    return copy.recipe().folder() == null
        ? files.adopt(copy, progress)
        : folders.adopt(copy, progress);
  }

  /** Deletes a copy that nobody signed for, or can any more. */
  public void discard(Copy copy, long size) throws IOException {
    if (copy.recipe().folder() == null) {
      files.discard(copy, size);
    } else {
      folders.discard(copy.recipe());
    }
  }

  static Optional<SealedFile> find(PayloadStore payloads, CopyCache cache, Hash name)
      throws IOException {
    Optional<KeptFile> found = payloads.find(name);
    if (found.isPresent() && found.get().size() > SMALL_BYTES) {
      cache.touch(name, Duration.ZERO);
    }
    return found.map(SealedFile::of);
  }

  /** Opens a file that was made again before {@code store} may move or drop it. */
  static SealedFile handOut(StagedFile file, Step store) throws IOException {
    SealedFile opened = SealedFile.of(file);
    try {
      store.run();
      return opened;
    } catch (IOException | RuntimeException e) {
      opened.close();
      throw e;
    }
  }
}
