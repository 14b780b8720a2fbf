package org.attestream.payload;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.attestream.record.Hash;

/** Files in a bucket, with the masters in use on the local disk too. */
public final class BucketBackend implements Backend {
  /** Marking opens a master several times by its path, so one just handed out must stay. */
  private static final Duration IN_USE = Duration.ofMinutes(15);

  private final Bucket bucket;
  private final MasterCache cache;

  public BucketBackend(Bucket bucket, Path cacheFolder, long cacheBytes) throws IOException {
    this.bucket = bucket;
    this.cache = new MasterCache(cacheFolder, cacheBytes, IN_USE, Clock.systemUTC());
  }

  private static String key(Hash hash) {
    String name = HexFormat.of().formatHex(hash.bytes());
    return "payloads/" + name.substring(0, 2) + "/" + name;
  }

  @Override
  public void put(StagedFile file) {
    bucket.put(key(file.hash()), file.path(), file.size());
  }

  @Override
  public void putMaster(StagedFile file) throws IOException {
    put(file);
    cache.adopt(file);
  }

  @Override
  public long size(Hash hash) throws NoSuchFileException {
    return bucket.size(key(hash)).orElseThrow(() -> new NoSuchFileException(bucket + key(hash)));
  }

  @Override
  public Optional<URI> signedUrl(Hash hash, Duration lifetime) {
    return Optional.of(bucket.signedUrl(key(hash), lifetime));
  }

  @Override
  public InputStream open(Hash hash, long offset) {
    return bucket.open(key(hash), offset);
  }

  @Override
  public Path local(Hash hash) throws IOException {
    return cache.get(
        hash,
        out -> {
          try (InputStream in = open(hash, 0)) {
            in.transferTo(out);
          }
        });
  }

  @Override
  public void delete(Hash hash) {
    bucket.delete(key(hash));
  }

  @Override
  public void trim() throws IOException {
    cache.trim();
  }

  @Override
  public void list(int section, PayloadStore.Names sink) throws IOException {
    for (int second = 0; second < SECTIONS; second++) {
      String shard = "payloads/" + Integer.toHexString(section) + Integer.toHexString(second) + "/";
      for (List<String> keys = bucket.keys(shard, null);
          !keys.isEmpty();
          keys = bucket.keys(shard, keys.get(keys.size() - 1))) {
        List<Hash> names = new ArrayList<>();
        for (String key : keys) {
          PayloadStore.name(key.substring(shard.length()))
              .filter(name -> key(name).equals(key))
              .ifPresent(names::add);
        }
        sink.accept(names);
      }
    }
  }
}
