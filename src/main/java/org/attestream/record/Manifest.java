package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.attestream.merkle.Merkle;

/**
 * A folder's files: the preimage of its folder hash. It is a header line, and then for each file in
 * the byte order of the paths, the SHA-256 in hex, two spaces, {@code ./}, the path and a zero
 * byte.
 *
 * <p>It is a view of those bytes, which may be a mapped file, so a million files take four
 * megabytes of heap. Its paths are a stranger's until {@link #requireSafePaths} has passed.
 * Thread-safe.
 */
public final class Manifest {
  public static final int MAX_FILES = 1_000_000;
  public static final int MAX_BYTES = 256 << 20;

  private static final String HEADER = "attestream-folder-v1\n";
  private static final String SEPARATOR = "  ./";
  private static final int HEX_LENGTH = 2 * Hash.LENGTH;
  private static final int PATH_START = HEX_LENGTH + SEPARATOR.length();

  private final ByteBuffer bytes;

  /** Where each line starts, and then the end. */
  private final int[] starts;

  private Manifest(ByteBuffer bytes, int[] starts) {
    this.bytes = bytes;
    this.starts = starts;
  }

  /** What a manifest starts with. */
  public static byte[] header() {
    return HEADER.getBytes(UTF_8);
  }

  /** One file's line; {@code path} is relative, with slashes, such as {@code train/0001.csv}. */
  public static byte[] line(Hash hash, String path) {
    return (HexFormat.of().formatHex(hash.bytes()) + SEPARATOR + path + '\0').getBytes(UTF_8);
  }

  /** The order of paths in a manifest: that of their UTF-8 bytes, and so of their code points. */
  public static int comparePaths(String one, String other) {
    for (int i = 0; i < Math.min(one.length(), other.length()); i++) {
      if (one.charAt(i) != other.charAt(i)) {
        return Integer.compare(one.codePointAt(i), other.codePointAt(i));
      }
    }
    return Integer.compare(one.length(), other.length());
  }

  /** Checks the form of the buffer's remaining bytes, which must not change afterwards. */
  public static Manifest parse(ByteBuffer buffer) {
    ByteBuffer bytes = buffer.slice().asReadOnlyBuffer();
    if (bytes.limit() > MAX_BYTES) {
      throw new Malformed(
          "the folder's list of files is larger than the limit of "
              + (MAX_BYTES >> 20)
              + " MiB; split the folder");
    }
    int first = HEADER.length();
    if (bytes.limit() <= first
        || !bytes.slice(0, first).equals(ByteBuffer.wrap(header()))
        || bytes.get(bytes.limit() - 1) != 0) {
      throw new Malformed(
          "a manifest is the line attestream-folder-v1 and at least one file, each ending in a zero"
              + " byte");
    }
    IntStream.Builder starts = IntStream.builder().add(first);
    for (int at = first, files = 0; at < bytes.limit(); at++) {
      if (bytes.get(at) == 0) {
        checkCount(++files);
        starts.add(at + 1);
      }
    }
    Manifest manifest = new Manifest(bytes, starts.build().toArray());
    manifest.checkLines();
    return manifest;
  }

  /** Refuses a folder of more files than a dataset may have. */
  public static void checkCount(long files) {
    if (files > MAX_FILES) {
      throw new Malformed(
          "the folder has more than the limit of "
              + MAX_FILES
              + " files; pack them into shards, or split it");
    }
  }

  private void checkLines() {
    String previous = "";
    for (int i = 0; i < size(); i++) {
      if (!startsWell(i)) {
        throw new Malformed(
            "file "
                + (i + 1)
                + " of the manifest is not 64 lower-case hex digits, two spaces, ./ and a path");
      }
      String path = path(i);
      if (comparePaths(previous, path) >= 0) {
        throw new Malformed(
            "the manifest names " + Malformed.quote(path) + " twice, or out of byte order");
      }
      previous = path;
    }
  }

  private boolean startsWell(int file) {
    int start = starts[file];
    if (starts[file + 1] - start <= PATH_START + 1) {
      return false;
    }
    for (int i = 0; i < PATH_START; i++) {
      byte b = bytes.get(start + i);
      if (i < HEX_LENGTH
          ? !((b >= '0' && b <= '9') || (b >= 'a' && b <= 'f'))
          : b != SEPARATOR.charAt(i - HEX_LENGTH)) {
        return false;
      }
    }
    return true;
  }

  /** The number of files. */
  public int size() {
    return starts.length - 1;
  }

  /** Relative, with slashes, and without the leading {@code ./}. */
  public String path(int file) {
    int start = starts[file] + PATH_START;
    try {
      return UTF_8.newDecoder().decode(bytes.slice(start, starts[file + 1] - 1 - start)).toString();
    } catch (CharacterCodingException e) {
      throw new Malformed("the path of file " + (file + 1) + " of the manifest is not UTF-8");
    }
  }

  public Hash hash(int file) {
    return new Hash(HexFormat.of().parseHex(UTF_8.decode(bytes.slice(starts[file], HEX_LENGTH))));
  }

  /** The key that seals this file in a delivery with the given key. */
  public SealKey key(int file, SealKey delivery) {
    return delivery.forFile("./" + path(file));
  }

  /** The file's place, or -1. */
  public int indexOf(String path) {
    int low = 0;
    int high = size() - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      int order = comparePaths(path(middle), path);
      if (order == 0) {
        return middle;
      }
      low = order < 0 ? middle + 1 : low;
      high = order > 0 ? middle - 1 : high;
    }
    return -1;
  }

  /**
   * Whether both name the same paths, as the manifests of a master, its copy and the sealed copy
   * do.
   */
  public boolean hasPathsOf(Manifest other) {
    return size() == other.size()
        && IntStream.range(0, size()).allMatch(i -> path(i).equals(other.path(i)));
  }

  /** The SHA-256 of the manifest. */
  public Hash folderHash() {
    MessageDigest digest = Merkle.sha256();
    digest.update(bytes());
    return new Hash(digest.digest());
  }

  /** A read-only view. */
  public ByteBuffer bytes() {
    return bytes.duplicate();
  }

  /**
   * Refuses paths that could not all be written inside one folder, each to a file of its own, on
   * every common file system.
   */
  public void requireSafePaths() {
    requireSafePaths(size(), this::path);
  }

  /** The same for paths in a manifest's order, before their files are hashed. */
  public static void requireSafePaths(int count, IntFunction<String> paths) {
    SafePaths.check(count, paths);
  }
}
