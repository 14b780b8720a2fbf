package org.attestream.copies;

import org.attestream.record.Malformed;

/**
 * How a server keeps and hands out sealed copies. Servers of one log should agree.
 *
 * @param cacheBytes the room for copies that can be made again
 * @param cacheInexact whether copies that depend on a native codec count as such too. A later
 *     release may then be unable to make them again.
 * @param directDownloads whether clients may be sent to the bucket, by short-lived signed URLs
 */
public record CopySettings(long cacheBytes, boolean cacheInexact, boolean directDownloads) {
  public static final CopySettings DEFAULT = new CopySettings(10L << 30, false, false);

  public CopySettings {
    if (cacheBytes < 0) {
      throw new Malformed("the copy cache's size cannot be negative");
    }
  }
}
