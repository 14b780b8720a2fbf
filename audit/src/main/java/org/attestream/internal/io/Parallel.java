package org.attestream.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Runs numbered tasks side by side, and hands their results over in order. */
public final class Parallel {
  public static final int CORES = Runtime.getRuntime().availableProcessors();

  /** Keeps the threads busy behind a slow task, and bounds the results that wait. */
  private static final int AHEAD_PER_THREAD = 8;

  /** Is called on several threads at once. */
  @FunctionalInterface
  public interface Task<T> {
    T run(int index) throws IOException;
  }

  /** Is called on the caller's thread. */
  @FunctionalInterface
  public interface Sink<T> {
    void accept(int index, T result) throws IOException;
  }

  private Parallel() {}

  /**
   * Runs tasks 0 to {@code count - 1}. The first failure in that order is thrown as it is, once the
   * other tasks have been interrupted and have ended.
   */
  public static <T> void inOrder(int count, int threads, Task<T> task, Sink<T> sink)
      throws IOException {
    if (count <= 1 || threads <= 1) {
      for (int i = 0; i < count; i++) {
        sink.accept(i, task.run(i));
      }
      return;
    }
    ExecutorService pool = Executors.newFixedThreadPool(Math.min(count, threads));
    try {
      Deque<Future<T>> ahead = new ArrayDeque<>();
      for (int started = 0, done = 0; done < count; done++) {
        while (started < count && ahead.size() < AHEAD_PER_THREAD * threads) {
          int index = started++;
          ahead.add(pool.submit(() -> task.run(index)));
        }
        sink.accept(done, result(ahead.remove()));
      }
    } finally {
      stop(pool);
    }
  }

  private static <T> T result(Future<T> future) throws IOException {
    try {
      return future.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the work was stopped");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) requireNonNull(e.getCause());
    }
  }

  private static void stop(ExecutorService pool) {
    pool.shutdownNow();
    try {
      pool.awaitTermination(1, TimeUnit.HOURS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
