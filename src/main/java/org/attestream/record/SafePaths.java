package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

/** What the paths of a folder dataset may be. */
final class SafePaths {
  private static final int MAX_PATH_BYTES = 1024;
  private static final int MAX_NAME_BYTES = 255;

  /** Files and folders together. */
  private static final int MAX_NAMES = 3 * Manifest.MAX_FILES;

  private static final Pattern FORBIDDEN = Pattern.compile("[\\p{Cc}\\\\]|^[A-Za-z]:");

  /** HFS+ leaves these out when it compares names. */
  private static final Pattern IGNORED =
      Pattern.compile("[\\u200c-\\u200f\\u202a-\\u202e\\u206a-\\u206f\\ufeff]");

  private SafePaths() {}

  /** The paths must be in a manifest's order, so that each folder's files stand together. */
  static void check(int count, IntFunction<String> paths) {
    for (int i = 0; i < count; i++) {
      check(paths.apply(i));
    }
    // Digests, since a set of a million names would not fit a small heap.
    LongStream.Builder digests = LongStream.builder();
    eachName(count, paths, name -> digests.add(digest(name)));
    long[] sorted = digests.build().toArray();
    Arrays.sort(sorted);
    for (int i = 1; i < sorted.length; i++) {
      if (sorted[i] == sorted[i - 1]) {
        refuseCollision(count, paths, sorted[i]);
      }
    }
  }

  private static void check(String path) {
    if (FORBIDDEN.matcher(path).find()) {
      throw unsafe(path, "has a control character, a backslash or a drive letter");
    }
    if (path.getBytes(UTF_8).length > MAX_PATH_BYTES) {
      throw unsafe(path, "is longer than the limit of " + MAX_PATH_BYTES + " bytes");
    }
    for (String name : path.split("/", -1)) {
      if (List.of("", ".", "..").contains(IGNORED.matcher(name).replaceAll(""))) {
        throw unsafe(path, "is absolute, or has a part that is empty, \".\" or \"..\"");
      }
      if (name.getBytes(UTF_8).length > MAX_NAME_BYTES) {
        throw unsafe(path, "has a part longer than the limit of " + MAX_NAME_BYTES + " bytes");
      }
    }
  }

  /** Gives each file's path, and each folder's once. */
  private static void eachName(int count, IntFunction<String> paths, Consumer<String> names) {
    String previous = "";
    int seen = count;
    for (int i = 0; i < count; i++) {
      String path = paths.apply(i);
      for (int slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) {
        if (!previous.regionMatches(0, path, 0, slash + 1)) {
          if (++seen > MAX_NAMES) {
            throw new Malformed(
                "the folder has more than the limit of " + MAX_NAMES + " files and folders");
          }
          names.accept(path.substring(0, slash));
        }
      }
      names.accept(path);
      previous = path;
    }
  }

  private static void refuseCollision(int count, IntFunction<String> paths, long digest) {
    Map<String, String> seen = new HashMap<>();
    eachName(
        count,
        paths,
        name -> {
          String other = digest(name) == digest ? seen.putIfAbsent(folded(name), name) : null;
          if (other != null) {
            throw unsafe(
                name,
                other.equals(name)
                    ? "is both a file and a folder"
                    : "differs from "
                        + Malformed.quote(other)
                        + " only in letter case or Unicode form");
          }
        });
  }

  private static long digest(String name) {
    return ByteBuffer.wrap(Hash.sha256(folded(name).getBytes(UTF_8)).bytes()).getLong();
  }

  /** Unicode's canonical caseless match. Lower case comes first for the capital sharp s. */
  private static String folded(String name) {
    String decomposed =
        Normalizer.normalize(IGNORED.matcher(name).replaceAll(""), Normalizer.Form.NFD);
    return Normalizer.normalize(
        decomposed.toLowerCase(Locale.ROOT).toUpperCase(Locale.ROOT), Normalizer.Form.NFD);
  }

  private static Malformed unsafe(String path, String problem) {
    return new Malformed(
        "the path " + Malformed.quote(path) + " " + problem + "; the provider must rename it");
  }
}
