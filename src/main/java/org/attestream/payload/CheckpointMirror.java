package org.attestream.payload;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import org.attestream.record.Checkpoint;
import org.attestream.record.Malformed;
import org.attestream.rules.Refusal;

/**
 * The largest published checkpoint, in the bucket. Keys count down as the log grows, so the first
 * in a listing is the largest, and a slow server cannot overwrite it with a smaller one.
 */
public final class CheckpointMirror {
  private static final String FOLDER = "checkpoints/v1/";

  private final Bucket bucket;
  private long mirrored;

  public CheckpointMirror(Bucket bucket) {
    this.bucket = bucket;
  }

  /** The largest that any server has saved. */
  public synchronized Optional<Checkpoint> read() throws IOException {
    try {
      // A key may be replaced by a larger checkpoint's between the listing and the reading.
      for (int attempt = 0; attempt < 20; attempt++) {
        Optional<String> key = bucket.first(FOLDER);
        if (key.isEmpty()) {
          return Optional.empty();
        }
        Optional<Checkpoint> found = bucket.text(key.get()).map(Checkpoint::parse);
        if (found.isPresent()) {
          mirrored = found.get().head().size();
          return found;
        }
      }
      throw new IOException(bucket + FOLDER + " lists a checkpoint that it does not hold");
    } catch (Malformed e) {
      throw new IOException(
          "the checkpoint in "
              + bucket
              + FOLDER
              + " is damaged; if you are sure that the database holds the whole log, delete it",
          e);
    } catch (Refusal e) {
      throw new IOException(
          "cannot read "
              + bucket
              + "; check that the bucket exists, and its endpoint, region and credentials",
          e);
    }
  }

  public synchronized void save(Checkpoint checkpoint) {
    long before = mirrored;
    long size = checkpoint.head().size();
    if (size > before) {
      bucket.put(key(size), checkpoint.toString().getBytes(UTF_8));
      mirrored = size;
      if (before > 0) {
        bucket.delete(key(before));
      }
    }
  }

  private static String key(long size) {
    return FOLDER + String.format(Locale.ROOT, "%019d", Long.MAX_VALUE - size);
  }
}
