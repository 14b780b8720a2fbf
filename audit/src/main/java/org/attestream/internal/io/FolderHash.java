package org.attestream.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.attestream.merkle.Merkle;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;

/**
 * The hash of a folder, version 1: the SHA-256 of a header line and of each file's hash and path.
 * Signed reports depend on it, so it never changes. In the folder, this gives the same:
 *
 * <pre>{@code
 * { echo attestream-folder-v1
 *   find -L . -type f -print0 | LC_ALL=C sort -z | xargs -0 sha256sum -z; } | sha256sum
 * }</pre>
 */
public final class FolderHash {
  private static final String HEADER = "attestream-folder-v1\n";

  private FolderHash() {}

  /** The hash by which records name a file or a folder. */
  public static Hash ofFileOrFolder(Path path) throws IOException {
    return Files.isDirectory(path) ? of(path) : SmallFile.sha256(path);
  }

  /** Whether the file starts as the text whose SHA-256 is a folder's hash. */
  public static boolean isManifest(Path file) throws IOException {
    byte[] header = HEADER.getBytes(UTF_8);
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(header.length), header);
    }
  }

  static Hash of(Path folder) throws IOException {
    SortedMap<byte[], Path> files = new TreeMap<>(Arrays::compareUnsigned);
    long bytes = 0;
    for (Path file : files(folder)) {
      files.put(name(folder, file).getBytes(UTF_8), file);
      bytes += Files.size(file);
    }
    if (bytes == 0) {
      throw new Malformed(folder + " holds no data: it has no files, or only empty ones");
    }
    MessageDigest digest = Merkle.sha256();
    digest.update(HEADER.getBytes(UTF_8));
    for (Map.Entry<byte[], Path> file : files.entrySet()) {
      String hex = HexFormat.of().formatHex(SmallFile.sha256(file.getValue()).bytes());
      digest.update((hex + "  ").getBytes(UTF_8));
      digest.update(file.getKey());
      digest.update((byte) 0);
    }
    return new Hash(digest.digest());
  }

  /** Links are followed, since model caches are made of them. Nothing is passed over silently. */
  private static List<Path> files(Path folder) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      files = all.filter(path -> !Files.isDirectory(path)).toList();
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof FileSystemLoopException loop) {
        throw new Malformed(loop.getFile() + " links to a folder that holds it; remove the link");
      }
      throw e;
    }
    for (Path file : files) {
      if (!Files.isRegularFile(file)) {
        throw new Malformed(
            file + " is a broken link, a pipe or a device; move it out of " + folder);
      }
    }
    return files;
  }

  private static String name(Path folder, Path file) {
    StringBuilder name = new StringBuilder(".");
    folder.relativize(file).forEach(part -> name.append('/').append(part));
    // Java reads bytes that it cannot decode as U+FFFD, so two such names would look the same.
    if (name.indexOf("\uFFFD") >= 0) {
      throw new Malformed(
          "cannot read the name of " + file + "; use UTF-8 for names and the locale");
    }
    return name.toString();
  }
}
