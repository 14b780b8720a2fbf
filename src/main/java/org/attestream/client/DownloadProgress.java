package org.attestream.client;

/**
 * Told on a downloading thread how much of a sealed copy is on the disk. A folder has several such
 * threads, which take turns.
 */
@FunctionalInterface
public interface DownloadProgress {
  DownloadProgress NONE = (bytes, total) -> {};

  /**
   * @param bytes includes what an earlier run downloaded
   * @param total the file's size, or -1 if the server does not say
   */
  void advanced(long bytes, long total);
}
