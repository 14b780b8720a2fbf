package org.attestream.internal.terminal;

import java.util.Locale;
import java.util.function.LongSupplier;
import org.attestream.internal.io.Progress;

/**
 * Shows on stderr how many bytes are done: a bar on a terminal, and elsewhere a line every five
 * seconds. Work that is over at once shows nothing. Thread-safe.
 */
public final class ProgressBar implements Progress, AutoCloseable {
  private static final long REDRAW_NANOS = 200_000_000L;
  private static final long LINE_NANOS = 5_000_000_000L;
  private static final int WIDTH = 24;

  private final Terminal terminal;
  private final String verb;
  private final boolean interactive;
  private final LongSupplier nanos;
  private long last;
  private long shown = -1;
  private boolean drawn;

  /** {@code verb} starts each line, as in "Sent 1.0 MB of 4.0 MB (25%)". */
  public ProgressBar(Terminal terminal, String verb) {
    this(terminal, verb, Terminal.isInteractive(), System::nanoTime);
  }

  ProgressBar(Terminal terminal, String verb, boolean interactive, LongSupplier nanos) {
    this.terminal = terminal;
    this.verb = verb;
    this.interactive = interactive;
    this.nanos = nanos;
    this.last = nanos.getAsLong();
  }

  /** A total that is not positive is unknown. */
  @Override
  public synchronized void at(long done, long total) {
    long now = nanos.getAsLong();
    boolean due = now - last >= (interactive ? REDRAW_NANOS : LINE_NANOS);
    if (done == shown || !(due || (done == total && shown >= 0))) {
      return;
    }
    last = now;
    shown = done;
    long percent = total > 0 ? Math.min(100, 100 * done / total) : 0;
    String text =
        verb
            + " "
            + size(done)
            + (total > 0 ? " of %s (%s%%)".formatted(size(total), percent) : "");
    if (!interactive) {
      terminal.note(text);
      return;
    }
    int filled = (int) (WIDTH * percent / 100);
    terminal.redraw("[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + text);
    drawn = true;
    if (done == total) {
      close();
    }
  }

  /** Ends the bar's line, so that other text can follow. */
  @Override
  public synchronized void close() {
    if (drawn) {
      terminal.note("");
      drawn = false;
    }
  }

  /** A number of bytes, for people. */
  public static String size(long bytes) {
    if (bytes < 100_000) {
      return bytes + " bytes";
    }
    return bytes < 1_000_000_000
        ? String.format(Locale.ROOT, "%.1f MB", bytes / 1e6)
        : String.format(Locale.ROOT, "%.2f GB", bytes / 1e9);
  }
}
