package org.attestream.internal.terminal;

import org.attestream.internal.io.Progress;

/** Tells stderr how far a pass has come, every two seconds and at its end. */
public class ProgressNotes implements Progress {
  private static final long EVERY_NANOS = 2_000_000_000L;

  private final Terminal terminal;
  private final String verb;
  private long last = System.nanoTime();
  private long shown = -1;

  public ProgressNotes(Terminal terminal, String verb) {
    this.terminal = terminal;
    this.verb = verb;
  }

  @Override
  public void at(long done, long total) {
    long now = System.nanoTime();
    if (done != shown && (done == total || now - last >= EVERY_NANOS)) {
      terminal.note("%s %s of %s entries".formatted(verb, done, total));
      last = now;
      shown = done;
    }
  }
}
