package org.attestream.record;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One line that a person wrote for an entry, such as a reason or a title. */
final class ShortText {
  static final int MAX_LENGTH = 200;

  private static final Pattern LINE = Pattern.compile("[^\\p{Cc}\\p{Cs}]{1," + MAX_LENGTH + "}");

  private ShortText() {}

  static void check(@Nullable String text, String what) {
    if (text != null && !LINE.matcher(text).matches()) {
      throw new Malformed(
          "%s is not %s: write one line of 1 to %s characters, without control characters"
              .formatted(Malformed.quote(text), what, MAX_LENGTH));
    }
  }
}
