package org.attestream.payload;

import java.io.IOException;
import java.util.function.LongConsumer;
import org.attestream.record.Hash;
import org.attestream.record.SealKey;

/** An encrypted copy, with the hash of what it opens to. The plain copy never reaches the disk. */
public record SealedCopy(StagedFile file, Hash payloadHash, SealKey key) implements AutoCloseable {
  /** Under a fresh key. */
  public static SealedCopy stage(PayloadStore store, StagedFile.Content copy) throws IOException {
    return stage(store, SealKey.random(), copy, bytes -> {});
  }

  /** {@code progress} is told how many more bytes were sealed. */
  public static SealedCopy stage(
      PayloadStore store, SealKey key, StagedFile.Content copy, LongConsumer progress)
      throws IOException {
    Hash[] payloadHash = new Hash[1];
    StagedFile file =
        store.stage(
            out -> {
              SealingStream plain = new SealingStream(key, out, progress);
              copy.writeTo(plain);
              payloadHash[0] = plain.finish();
            });
    return new SealedCopy(file, payloadHash[0], key);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
