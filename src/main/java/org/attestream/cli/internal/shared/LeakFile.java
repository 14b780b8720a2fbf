package org.attestream.cli.internal.shared;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.attestream.internal.io.LocalFolder;
import org.attestream.record.Hash;

/**
 * A leak as one file. A folder becomes a temporary ZIP file of a sample of its files, which is
 * chosen from their paths and sizes alone, so no key has a part in it.
 */
public final class LeakFile implements Closeable {
  private static final int MOST_FILES = 256;
  private static final long ENOUGH_BYTES = 64 << 20;

  private final Path path;
  private final boolean temporary;

  private LeakFile(Path path, boolean temporary) {
    this.path = path;
    this.temporary = temporary;
  }

  /** {@code notes} is told if only a part of a folder is used. */
  public static LeakFile of(Path leak, Consumer<String> notes) throws IOException {
    if (!Files.isDirectory(leak)) {
      return new LeakFile(leak, false);
    }
    LocalFolder folder = LocalFolder.list(leak);
    LeakFile packed = new LeakFile(Files.createTempFile("folder-", ".zip"), true);
    try {
      int count = pack(folder, packed.path);
      if (count < folder.files().size()) {
        notes.accept(
            "The folder is large, so a sample of %s of its %s files is traced, chosen without any key. To trace others, name a file or a smaller folder."
                .formatted(count, folder.files().size()));
      }
      return packed;
    } catch (IOException | RuntimeException e) {
      packed.close();
      throw e;
    }
  }

  private static int pack(LocalFolder folder, Path to) throws IOException {
    double[] ranks = folder.files().stream().mapToDouble(LeakFile::rank).toArray();
    List<Integer> order =
        IntStream.range(0, ranks.length)
            .boxed()
            .sorted(Comparator.comparingDouble(file -> ranks[file]))
            .limit(MOST_FILES)
            .toList();
    int count = 0;
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(to), 1 << 16))) {
      zip.setLevel(Deflater.NO_COMPRESSION);
      for (long bytes = 0; count < order.size() && bytes < ENOUGH_BYTES; count++) {
        int file = order.get(count);
        ZipEntry entry = new ZipEntry(folder.files().get(file).path());
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        bytes += Files.copy(folder.resolve(file), zip);
      }
    }
    return count;
  }

  /** Sampling in proportion to size, by an exponential variate that follows from the path. */
  private static double rank(LocalFolder.File file) {
    long bits = ByteBuffer.wrap(Hash.sha256(file.path().getBytes(UTF_8)).bytes()).getLong();
    return -StrictMath.log(((double) (bits >>> 12) + 0.5) / 0x1p52) / (double) file.size();
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    if (temporary) {
      Files.deleteIfExists(path);
    }
  }
}
