package org.attestream.copies;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * What was decided for each file of a folder when it was published. It is stored with the masters
 * and never worked out again, since a later release might decide otherwise and make other copies.
 *
 * <p>Its bytes are a header line and, for each file in the manifest's order, a byte of flags and
 * the master's size in eight. Immutable.
 */
public final class FolderPlan {
  private static final byte[] HEADER = "attestream-folder-plan-v1\n".getBytes(UTF_8);
  private static final int WIDTH = 9;
  private static final int MARKED = 1;
  private static final int EXACT = 2;
  private static final int STARTS_PART = 4;

  /** A part is the unit of caching and of download: worth a request, and quick to make again. */
  private static final long PART_BYTES = 16 << 20;

  private static final int PART_FILES = 2048;

  private final ByteBuffer files;

  /** Each part's first file, and then the number of files. */
  private final int[] parts;

  private FolderPlan(ByteBuffer files) {
    this.files = files;
    int count = files.limit() / WIDTH;
    this.parts =
        IntStream.rangeClosed(0, count)
            .filter(file -> file == count || has(file, STARTS_PART))
            .toArray();
  }

  /** {@code exact} holds the files whose copies every later release can make again. */
  public static FolderPlan of(long[] sizes, BitSet marked, BitSet exact) {
    ByteBuffer files = ByteBuffer.allocate(WIDTH * sizes.length);
    long partBytes = 0;
    int partFiles = 0;
    for (int file = 0; file < sizes.length; file++) {
      boolean starts = file == 0 || partFiles == PART_FILES || partBytes + sizes[file] > PART_BYTES;
      partBytes = (starts ? 0 : partBytes) + sizes[file];
      partFiles = (starts ? 0 : partFiles) + 1;
      int flags =
          (marked.get(file) ? MARKED : 0)
              | (exact.get(file) ? EXACT : 0)
              | (starts ? STARTS_PART : 0);
      files.put((byte) flags).putLong(sizes[file]);
    }
    return new FolderPlan(files.flip());
  }

  static FolderPlan read(byte[] bytes, int count) throws IOException {
    if (bytes.length != HEADER.length + WIDTH * count
        || !Arrays.equals(bytes, 0, HEADER.length, HEADER, 0, HEADER.length)) {
      throw new IOException(
          "a folder's plan in the payload store is damaged; restore it from a backup");
    }
    return new FolderPlan(ByteBuffer.wrap(bytes, HEADER.length, WIDTH * count).slice());
  }

  void writeTo(OutputStream out) throws IOException {
    out.write(HEADER);
    out.write(files.array(), files.arrayOffset(), files.limit());
  }

  private boolean has(int file, int flag) {
    return (files.get(WIDTH * file) & flag) != 0;
  }

  /** Whether the file's copies carry the mark. The others are delivered as they are. */
  public boolean isMarked(int file) {
    return has(file, MARKED);
  }

  /** The master's. */
  public long size(int file) {
    return files.getLong(WIDTH * file + 1);
  }

  public int partCount() {
    return parts.length - 1;
  }

  int firstFile(int part) {
    return parts[part];
  }

  int fileCount(int part) {
    return parts[part + 1] - parts[part];
  }

  /** The size of the part's masters. */
  long partSize(int part) {
    return IntStream.range(parts[part], parts[part + 1]).mapToLong(this::size).sum();
  }

  /** Whether every later release can make the part again. */
  boolean isExact(int part) {
    return IntStream.range(parts[part], parts[part + 1]).allMatch(file -> has(file, EXACT));
  }
}
