package org.attestream.client;

/** Told on the downloading thread how much of a sealed file is on the disk. */
@FunctionalInterface
public interface DownloadProgress {
  DownloadProgress NONE = (bytes, total) -> {};

  /**
   * @param bytes includes what an earlier run downloaded
   * @param total the file's size, or -1 if the server does not say
   */
  void advanced(long bytes, long total);
}
