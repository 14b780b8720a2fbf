package org.attestream.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.payload.CheckpointMirror;
import org.attestream.record.Checkpoint;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The largest checkpoint that a server has published, kept outside the database so that an older
 * database is noticed. Each is written before it is published, which survives any kill. Flushing
 * waits up to a second, as only a power cut together with a lost database could exploit that.
 * Thread-safe.
 */
final class CheckpointFile implements Consumer<Checkpoint>, AutoCloseable {
  static final String NAME = "checkpoint";

  private static final Logger LOG = LoggerFactory.getLogger(CheckpointFile.class);

  private final Path path;
  private final @Nullable CheckpointMirror mirror;
  private final ScheduledExecutorService flusher =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "checkpoint-flusher");
            thread.setDaemon(true);
            return thread;
          });

  /** Not a channel, which an interrupted request would close for everyone. */
  private volatile @Nullable RandomAccessFile file;

  private volatile @Nullable Checkpoint newest;
  private @Nullable Checkpoint flushed;

  @SuppressWarnings(
      "FutureReturnValueIgnored") // The task catches everything, and ends with close().
  CheckpointFile(DataFolder folder, @Nullable CheckpointMirror mirror) throws IOException {
    this.mirror = mirror;
    path = folder.resolve(NAME);
    if (Files.exists(path)) {
      try {
        newest = Checkpoint.parse(SmallFile.text(path));
      } catch (Malformed e) {
        throw new IOException(
            path
                + " is damaged; if you are sure that the database holds the whole log, delete the"
                + " file",
            e);
      }
    }
    flusher.scheduleWithFixedDelay(this::flush, 1, 1, TimeUnit.SECONDS);
  }

  Optional<Checkpoint> newest() {
    return Optional.ofNullable(newest);
  }

  /**
   * A later checkpoint is never shorter, so it is written in place, which needs no room on a full
   * disk.
   */
  @Override
  public synchronized void accept(Checkpoint checkpoint) {
    Checkpoint before = newest;
    if (before != null && before.head().size() >= checkpoint.head().size()) {
      return;
    }
    byte[] bytes = checkpoint.toString().getBytes(UTF_8);
    try {
      RandomAccessFile open = file;
      if (open == null) {
        if (before == null || Files.size(path) > bytes.length) {
          DurableFile.replaceOwnerOnly(path, bytes);
        }
        open = new RandomAccessFile(path.toFile(), "rw");
        file = open;
      }
      open.seek(0);
      open.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    newest = checkpoint;
  }

  private void flush() {
    Checkpoint current = newest;
    RandomAccessFile open = file;
    if (open != null && current != null && !current.equals(flushed)) {
      try {
        open.getFD().sync();
        flushed = current;
      } catch (IOException | RuntimeException e) {
        LOG.warn(
            "The newest checkpoint could not be saved, and will be tried again: {}", e.toString());
      }
    }
    if (mirror != null && open != null && current != null) {
      try {
        mirror.save(current);
      } catch (RuntimeException e) {
        LOG.warn(
            "The newest checkpoint did not reach the bucket, and will be tried again: {}",
            e.toString());
      }
    }
  }

  @Override
  public void close() throws IOException {
    flusher.execute(this::flush);
    flusher.shutdown();
    try {
      if (!flusher.awaitTermination(10, TimeUnit.SECONDS)) {
        LOG.warn("The newest checkpoint was still being saved when the server stopped");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    RandomAccessFile open = file;
    if (open != null) {
      open.close();
    }
  }
}
