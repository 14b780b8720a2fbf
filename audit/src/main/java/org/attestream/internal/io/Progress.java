package org.attestream.internal.io;

/** Receives the progress of a pass over a log. */
@FunctionalInterface
public interface Progress {
  void at(long done, long total);
}
