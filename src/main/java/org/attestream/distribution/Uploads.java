package org.attestream.distribution;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.attestream.copies.CopyCache;
import org.attestream.internal.io.Parallel;
import org.attestream.payload.KeptFile;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;

/** Takes in masters, each under its hash. No entry names one until it is published. Thread-safe. */
public final class Uploads {
  /** Asking a bucket and flushing a file are mostly waiting. */
  private static final int STORE_THREADS = 16;

  private static final int KEPT_AT_ONCE = 500;
  private static final int CLAIMED_AT_ONCE = 2000;

  private final PayloadStore payloads;
  private final CopyCache cache;

  public Uploads(PayloadStore payloads, CopyCache cache) {
    this.payloads = payloads;
    this.cache = cache;
  }

  /**
   * Tells whatever deletes files that these are about to be named. Call it before looking for them.
   */
  void claim(List<Hash> hashes) {
    cache.holds().claim(hashes);
  }

  public List<Hash> missing(List<Hash> hashes) throws IOException {
    long[] sizes = sizes(hashes.size(), hashes::get);
    return IntStream.range(0, sizes.length)
        .filter(i -> sizes[i] < 0)
        .mapToObj(hashes::get)
        .distinct()
        .toList();
  }

  /** Each file's size, or -1 if it is not here. */
  long[] sizes(int count, IntFunction<Hash> hashes) throws IOException {
    for (int from = 0; from < count; from += CLAIMED_AT_ONCE) {
      claim(
          IntStream.range(from, Math.min(count, from + CLAIMED_AT_ONCE)).mapToObj(hashes).toList());
    }
    long[] sizes = new long[count];
    Parallel.inOrder(
        count,
        STORE_THREADS,
        file -> payloads.find(hashes.apply(file)).map(KeptFile::size).orElse(-1L),
        (file, size) -> sizes[file] = size);
    return sizes;
  }

  /** Keeps a staged master, which an entry may then name. */
  void keep(StagedFile file) throws IOException {
    claim(List.of(file.hash()));
    payloads.keepMaster(file);
  }

  /** Keeps one file, unless its bytes are not those that were announced. */
  public void keep(Hash expected, InputStream content) throws IOException {
    try (StagedFile file = payloads.stage(content::transferTo)) {
      requireHash(expected, file);
      keep(file);
    }
  }

  private static void requireHash(Hash expected, StagedFile file) {
    if (!file.hash().equals(expected)) {
      throw new Malformed(
          "the file that was to have SHA-256 %s arrived with %s; it was changed or cut short on the way, so send it again"
              .formatted(expected, file.hash()));
    }
  }

  /**
   * Keeps several. Each is its SHA-256, its size in eight bytes with the highest first, and its
   * bytes.
   */
  public void keepAll(InputStream batch) throws IOException {
    DataInputStream in = new DataInputStream(new BufferedInputStream(batch, 1 << 16));
    List<StagedFile> staged = new ArrayList<>();
    try {
      for (byte[] hash = in.readNBytes(Hash.LENGTH);
          hash.length > 0;
          hash = in.readNBytes(Hash.LENGTH)) {
        long size = in.readLong();
        if (size < 0) {
          throw new EOFException();
        }
        InputStream content =
            BoundedInputStream.builder().setInputStream(in).setMaxCount(size).get();
        StagedFile file = payloads.stage(content::transferTo);
        staged.add(file);
        requireHash(new Hash(hash), file);
        if (staged.size() == KEPT_AT_ONCE) {
          keepTogether(staged);
        }
      }
      keepTogether(staged);
    } catch (EOFException e) {
      throw new Malformed(
          "each file of a batch is its SHA-256 in 32 bytes, its size in 8, and its bytes");
    } finally {
      for (StagedFile file : staged) {
        file.close();
      }
    }
  }

  /** A file system commits flushes that wait together as one. Empties the list. */
  private void keepTogether(List<StagedFile> staged) throws IOException {
    if (!staged.isEmpty()) {
      claim(staged.stream().map(StagedFile::hash).toList());
    }
    Parallel.inOrder(
        staged.size(),
        STORE_THREADS,
        i -> {
          payloads.keepMaster(staged.get(i));
          return staged.get(i);
        },
        (i, file) -> file.close());
    staged.clear();
  }
}
