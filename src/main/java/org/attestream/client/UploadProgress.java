package org.attestream.client;

/** Told how far the publication of a folder is. Calls come from several threads, one at a time. */
public interface UploadProgress {
  UploadProgress NONE = new UploadProgress() {};

  /** So many of the folder's bytes have been hashed. */
  default void hashed(long bytes, long total) {}

  /** The server lacks {@code files} of the folder's {@code total}, which will now be sent. */
  default void planned(int files, int total, long bytes) {}

  /** So many of the planned bytes have been sent. */
  default void sent(long bytes, long total) {}
}
