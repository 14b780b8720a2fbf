package org.attestream.fingerprint.internal.container;

import java.io.InterruptedIOException;
import java.util.concurrent.Semaphore;

/** The share of a heap that copies of large archives may hold at once. Thread-safe. */
final class HeapBudget {
  static final HeapBudget SHARED = new HeapBudget(Runtime.getRuntime().maxMemory());

  private static final double SHARE = 0.6;

  private final int capacity;
  private final Semaphore free;

  HeapBudget(long heapBytes) {
    capacity = (int) Math.min(Integer.MAX_VALUE, SHARE * (heapBytes >> 20));
    free = new Semaphore(capacity, true);
  }

  void require(DataFile archive, int mebibytes) {
    if (mebibytes > capacity) {
      // Rounded up to a power of two, with room for the part of -Xmx that a collector keeps back.
      long heap = Long.highestOneBit((long) (mebibytes / SHARE * 1.1)) << 1;
      throw archive.unusable(
          "it has too many members to copy in this Java heap; start the program that marks it with"
              + " JAVA_OPTS=-Xmx"
              + heap
              + "m, or unpack it and use the folder");
    }
  }

  /** Waits until other copies have left so much. */
  void acquire(DataFile archive, int mebibytes) throws InterruptedIOException {
    require(archive, mebibytes);
    try {
      if (mebibytes > 0) {
        free.acquire(mebibytes);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the copy was stopped");
    }
  }

  void release(int mebibytes) {
    free.release(mebibytes);
  }
}
