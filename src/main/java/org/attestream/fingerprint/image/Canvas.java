package org.attestream.fingerprint.image;

import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.attestream.fingerprint.archive.Member;
import org.attestream.fingerprint.image.file.ImageFile;
import org.attestream.record.Hash;

/** A decoded master, shared by the copies being made of it. The last few stay decoded. */
final class Canvas implements AutoCloseable {
  private static final int MOST_KEPT = 4;
  private static final long MOST_KEPT_BYTES = 192 << 20;

  /** Least recently used first. Its lock also guards every canvas's count of users. */
  private static final Map<Hash, Canvas> KEPT = new LinkedHashMap<>(16, 0.75f, true);

  private final ImageFile file;
  private final Raster raster;
  private final Hash content;
  private final Band band;
  private int users = 1;

  private Canvas(ImageFile file) {
    this.file = file;
    raster = new Raster(file.pixels());
    content = raster.content();
    band = new Band(raster.grid());
  }

  /** The caller closes it. */
  static Canvas of(Member master) throws IOException {
    synchronized (KEPT) {
      Canvas kept = KEPT.get(master.identity());
      if (kept != null) {
        kept.users++;
        return kept;
      }
    }
    Canvas canvas = new Canvas(ImageFile.master(master));
    synchronized (KEPT) {
      if (KEPT.putIfAbsent(master.identity(), canvas) == null) {
        canvas.users++;
      }
      while (KEPT.size() > MOST_KEPT
          || KEPT.values().stream().mapToLong(Canvas::bytes).sum() > MOST_KEPT_BYTES) {
        Iterator<Canvas> oldest = KEPT.values().iterator();
        oldest.next().close();
        oldest.remove();
      }
    }
    return canvas;
  }

  private long bytes() {
    return file.pixels().total() * file.pixels().elemSize();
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
    synchronized (KEPT) {
      if (--users == 0) {
        file.close();
      }
    }
  }
}
