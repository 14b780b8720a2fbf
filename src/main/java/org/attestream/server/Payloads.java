package org.attestream.server;

import java.io.IOException;
import java.nio.file.Path;
import org.attestream.payload.Backend;
import org.attestream.payload.Bucket;
import org.attestream.payload.BucketBackend;
import org.attestream.payload.BucketSettings;
import org.attestream.payload.CheckpointMirror;
import org.attestream.payload.FolderBackend;
import org.attestream.payload.PayloadStore;
import org.jspecify.annotations.Nullable;

/** A server's payload store, and the checkpoint's place in the bucket if there is one. */
record Payloads(PayloadStore store, @Nullable CheckpointMirror mirror) {
  static Payloads open(@Nullable BucketSettings settings, DataFolder folder, Closer closer)
      throws IOException {
    Path local = folder.resolve("payloads");
    Path staging = local.resolve("staging");
    if (settings == null) {
      return new Payloads(
          closer.register(new PayloadStore(new FolderBackend(local), staging)), null);
    }
    Bucket bucket = closer.register(new Bucket(settings));
    Backend backend = new BucketBackend(bucket, local.resolve("cache"), settings.cacheBytes());
    return new Payloads(
        closer.register(new PayloadStore(backend, staging)), new CheckpointMirror(bucket));
  }
}
