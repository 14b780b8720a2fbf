package org.attestream.audit.source;

/** Hears how far a pass over a log has come. */
@FunctionalInterface
public interface Progress {
  Progress NONE = (done, total) -> {};

  void at(long done, long total);
}
