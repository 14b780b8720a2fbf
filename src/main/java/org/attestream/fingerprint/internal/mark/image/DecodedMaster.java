package org.attestream.fingerprint.internal.mark.image;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.attestream.fingerprint.archive.Member;
import org.attestream.fingerprint.image.file.ImageFile;
import org.attestream.record.Hash;

/** A decoded master, shared by the copies being made of it. The last few stay decoded. */
final class DecodedMaster implements AutoCloseable {
  private static final int MAX_KEPT = 4;
  private static final long MAX_KEPT_BYTES = 192 << 20;

  /** Counts as one user of each master in it, so eviction frees none that is still in use. */
  private static final Cache<Hash, DecodedMaster> CACHE =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .expireAfterAccess(Duration.ofHours(1))
          .<Hash, DecodedMaster>removalListener(
              (identity, removed, cause) -> Objects.requireNonNull(removed).close())
          .build();

  private final ImageFile file;
  private final Raster raster;
  private final Hash content;
  private final Band band;
  private final long bytes;
  private final AtomicInteger users = new AtomicInteger(1);

  private DecodedMaster(ImageFile file) {
    this.file = file;
    raster = new Raster(file.pixels());
    content = raster.content();
    band = new Band(raster.grid());
    bytes = file.pixels().total() * file.pixels().elemSize();
  }

  /** The caller closes it. */
  static DecodedMaster of(Member master) throws IOException {
    DecodedMaster cached = CACHE.getIfPresent(master.identity());
    if (cached != null && cached.retain()) {
      return cached;
    }
    DecodedMaster decoded = new DecodedMaster(ImageFile.master(master));
    decoded.retain();
    CACHE.put(master.identity(), decoded);
    evictLeastRecentlyUsed();
    return decoded;
  }

  /** Caffeine's own size bound favours frequent entries, and would turn each new master away. */
  private static void evictLeastRecentlyUsed() {
    int count = 0;
    long bytes = 0;
    for (Map.Entry<Hash, DecodedMaster> entry :
        CACHE.policy().expireAfterAccess().orElseThrow().youngest(Integer.MAX_VALUE).entrySet()) {
      bytes += entry.getValue().bytes;
      if (++count > MAX_KEPT || bytes > MAX_KEPT_BYTES) {
        CACHE.asMap().remove(entry.getKey(), entry.getValue());
      }
    }
  }

  /** Adds a user, unless the last one has gone and the pixels are freed. */
  private boolean retain() {
    return users.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  ImageFile file() {
    return file;
  }

  Raster raster() {
    return raster;
  }

  Hash content() {
    return content;
  }

  Band band() {
    return band;
  }

  @Override
  public void close() {
    if (users.decrementAndGet() == 0) {
      file.close();
    }
  }
}
