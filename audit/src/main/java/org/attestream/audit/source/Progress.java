package org.attestream.audit.source;

/** Receives the progress of an audit or an export. */
@FunctionalInterface
public interface Progress extends org.attestream.internal.io.Progress {
  Progress NONE = (done, total) -> {};

  @Override
  void at(long done, long total);
}
