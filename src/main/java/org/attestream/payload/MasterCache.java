package org.attestream.payload;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Clock;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.attestream.record.Hash;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/** Local copies of masters. The least recently used go first, once they are idle. Thread-safe. */
final class MasterCache {
  private record Use(long size, long busyUntil) {}

  private final Path folder;
  private final long capacity;
  private final Duration inUse;
  private final Clock clock;
  private final Map<Hash, Use> files = new LinkedHashMap<>(16, 0.75f, true);
  private final List<Object> fetching = Stream.generate(Object::new).limit(64).toList();
  private long total;

  /** Starts empty: cached files are not flushed, so a power cut may have damaged earlier ones. */
  MasterCache(Path folder, long capacity, Duration inUse, Clock clock) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.capacity = capacity;
    this.inUse = inUse;
    this.clock = clock;
    try (DirectoryStream<Path> earlier = Files.newDirectoryStream(folder)) {
      for (Path file : earlier) {
        Files.delete(file);
      }
    }
  }

  /** Requests for the same file wait for one download. */
  Path get(Hash hash, StagedFile.Content download) throws IOException {
    if (!use(hash)) {
      synchronized (fetching.get(Math.floorMod(hash.hashCode(), fetching.size()))) {
        if (!use(hash)) {
          try (StagedFile file = StagedFile.write(folder, download)) {
            if (!file.hash().equals(hash)) {
              throw new Refusal(
                  Code.UNAVAILABLE,
                  "the payload store returned other bytes for dataset "
                      + hash
                      + "; if this lasts, the operator must restore that file from a backup");
            }
            add(file, clock.millis() + inUse.toMillis());
          }
        }
      }
    }
    return path(hash);
  }

  /** Takes over a file that nobody uses yet. */
  void adopt(StagedFile file) throws IOException {
    add(file, Long.MIN_VALUE);
  }

  private synchronized boolean use(Hash hash) {
    Use known = files.get(hash);
    if (known == null || !Files.exists(path(hash))) {
      return false;
    }
    files.put(hash, new Use(known.size, clock.millis() + inUse.toMillis()));
    return true;
  }

  private synchronized void add(StagedFile file, long busyUntil) throws IOException {
    Files.move(file.path(), path(file.hash()), StandardCopyOption.ATOMIC_MOVE);
    Use known = files.get(file.hash());
    total += known == null ? file.size() : 0;
    files.put(
        file.hash(),
        new Use(file.size(), known == null ? busyUntil : Math.max(busyUntil, known.busyUntil)));
    trim();
  }

  synchronized void trim() throws IOException {
    long now = clock.millis();
    Iterator<Map.Entry<Hash, Use>> oldest = files.entrySet().iterator();
    while (total > capacity && oldest.hasNext()) {
      Map.Entry<Hash, Use> file = oldest.next();
      if (file.getValue().busyUntil < now) {
        Files.deleteIfExists(path(file.getKey()));
        total -= file.getValue().size;
        oldest.remove();
      }
    }
  }

  private Path path(Hash hash) {
    return folder.resolve(HexFormat.of().formatHex(hash.bytes()));
  }
}
