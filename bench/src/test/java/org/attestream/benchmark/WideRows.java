package org.attestream.benchmark;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.attestream.internal.io.Parallel;

/** Made-up reports with a position and a long text, written about as fast as a disk takes them. */
final class WideRows {
  private static final int FILES_PER_FOLDER = 1000;
  private static final byte[] HEADER = "id,time,LAT,LON,speed,report\n".getBytes(US_ASCII);
  private static final byte[] TEXT = new byte[1 << 20];

  static {
    SplittableRandom random = new SplittableRandom(0);
    for (int i = 0; i < TEXT.length; i++) {
      TEXT[i] = (byte) (random.nextInt(6) == 0 ? ' ' : 'a' + random.nextInt(26));
    }
  }

  private WideRows() {}

  static Path path(Path folder, int file) {
    return folder.resolve("%03d/part-%06d.csv".formatted(file / FILES_PER_FOLDER, file));
  }

  static void write(Path folder, int files, long fileBytes, int textBytes) throws IOException {
    for (int file = 0; file < files; file += FILES_PER_FOLDER) {
      Files.createDirectories(path(folder, file).getParent());
    }
    Parallel.inOrder(
        files,
        Parallel.CORES,
        file -> writeFile(path(folder, file), file, fileBytes, textBytes),
        (file, path) -> {});
    Files.writeString(folder.resolve("README.md"), "Made-up position reports.\n");
  }

  private static Path writeFile(Path path, int file, long bytes, int textBytes) throws IOException {
    SplittableRandom random = new SplittableRandom(file);
    try (OutputStream out =
        new BufferedOutputStream(Files.newOutputStream(path), (int) Math.min(bytes * 2, 1 << 20))) {
      out.write(HEADER);
      for (long row = 0, written = 0; written < bytes; row++) {
        byte[] cells =
            (file
                    + "-"
                    + row
                    + ","
                    + (1_700_000_000L + random.nextInt(100_000_000))
                    + ",40."
                    + random.nextInt(100_000, 1_000_000)
                    + ",-74."
                    + random.nextInt(100_000, 1_000_000)
                    + ","
                    + random.nextInt(250)
                    + ",")
                .getBytes(US_ASCII);
        out.write(cells);
        out.write(TEXT, random.nextInt(TEXT.length - textBytes), textBytes);
        out.write('\n');
        written += cells.length + textBytes + 1;
      }
    }
    return path;
  }
}
