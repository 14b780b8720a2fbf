package org.attestream.payload;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * How to reach an S3-compatible bucket.
 *
 * @param prefix starts every key; empty, or ends in a slash
 * @param endpoint null for Amazon's own
 * @param cacheBytes how much of the local disk masters may take
 */
public record BucketSettings(
    String name,
    String prefix,
    @Nullable URI endpoint,
    String region,
    Credentials credentials,
    long cacheBytes) {
  public static final long DEFAULT_CACHE_BYTES = 10L << 30;

  /** An access key. Its text shows no secret. */
  public record Credentials(String accessKey, String secretKey, @Nullable String sessionToken) {
    @Override
    public String toString() {
      return accessKey;
    }
  }

  @Override
  public String toString() {
    return "s3://" + name + "/" + prefix;
  }
}
