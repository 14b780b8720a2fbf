package org.attestream.cli.internal.shared;

import java.time.Duration;
import org.attestream.internal.terminal.DurationText;

/** The command line's name for {@link DurationText}, which the auditor's jar holds. */
public final class Durations {
  private Durations() {}

  public static Duration parse(String text) {
    return DurationText.parse(text);
  }

  public static String format(Duration duration) {
    return DurationText.format(duration);
  }
}
