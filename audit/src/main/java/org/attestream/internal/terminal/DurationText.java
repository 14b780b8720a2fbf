package org.attestream.internal.terminal;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.attestream.record.Malformed;

/** Durations as people type them: 500ms, 90s, 24h, 7d, 1h30m. */
public final class DurationText {
  private static final List<String> UNITS = List.of("d", "h", "m", "s", "ms");
  private static final List<Long> MILLIS = List.of(86_400_000L, 3_600_000L, 60_000L, 1000L, 1L);
  private static final Pattern FORM =
      Pattern.compile(
          UNITS.stream()
              .map(unit -> "(?:([0-9]{1,10})" + unit + ")?")
              .collect(Collectors.joining()));

  private DurationText() {}

  public static Duration parse(String text) {
    // A capital M could mean months, so it alone is not folded.
    String plain = text.replace(" ", "").replaceAll("M(?![sS])", "?").toLowerCase(Locale.ROOT);
    Matcher parts = FORM.matcher(plain);
    if (plain.isEmpty() || !parts.matches()) {
      throw new Malformed(
          Malformed.quote(text)
              + " is not a duration: write whole numbers with units, such as 500ms, 90s, 10m, 24h,"
              + " 7d or 1h30m");
    }
    long millis = 0;
    for (int i = 0; i < UNITS.size(); i++) {
      if (parts.group(i + 1) != null) {
        millis += Long.parseLong(parts.group(i + 1)) * MILLIS.get(i);
      }
    }
    return Duration.ofMillis(millis);
  }

  public static String format(Duration duration) {
    StringBuilder text = new StringBuilder();
    long left = duration.toMillis();
    for (int i = 0; i < UNITS.size(); i++) {
      if (left >= MILLIS.get(i)) {
        text.append(left / MILLIS.get(i)).append(UNITS.get(i));
        left %= MILLIS.get(i);
      }
    }
    return text.isEmpty() ? "0s" : text.toString();
  }
}
