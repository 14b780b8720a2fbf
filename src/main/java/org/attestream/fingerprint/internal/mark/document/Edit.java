package org.attestream.fingerprint.internal.mark.document;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Another text for the characters from {@code start} to {@code end} of a document. */
record Edit(int start, int end, String text) {
  private static final Pattern SPACE = Pattern.compile("[ \\t\\r\\n]+");

  /**
   * Puts {@code form} in place of a span, keeping the span's line break and spacing, and changing
   * as few characters as it can. Empty if there is no place for the break.
   */
  static Optional<Edit> of(String document, int start, int end, String form) {
    List<String> spaces =
        SPACE.matcher(document).region(start, end).results().map(MatchResult::group).toList();
    String[] pieces = form.split(" ", -1);
    StringBuilder text = new StringBuilder(pieces[0]);
    for (int i = 1; i < pieces.length; i++) {
      text.append(i <= spaces.size() ? spaces.get(i - 1) : " ").append(pieces[i]);
    }
    List<String> breaks =
        spaces.stream()
            .skip(pieces.length - 1L)
            .filter(space -> space.contains("\n") || space.contains("\r"))
            .toList();
    if (breaks.isEmpty()) {
      return Optional.of(trimmed(document, start, end, text.toString()));
    }
    // Only a letter may move to the start of a line: a sign or a digit could start a list.
    boolean movable =
        breaks.size() == 1
            && end + 1 < document.length()
            && document.charAt(end) == ' '
            && Character.isLetter(document.charAt(end + 1));
    return movable
        ? Optional.of(trimmed(document, start, end + 1, text + breaks.get(0)))
        : Optional.empty();
  }

  private static Edit trimmed(String document, int start, int end, String text) {
    int most = Math.min(end - start, text.length());
    int head = 0;
    while (head < most && document.charAt(start + head) == text.charAt(head)) {
      head++;
    }
    int tail = 0;
    while (head + tail < most
        && document.charAt(end - tail - 1) == text.charAt(text.length() - tail - 1)) {
      tail++;
    }
    return new Edit(start + head, end - tail, text.substring(head, text.length() - tail));
  }

  /** A span of the document that holds this edit, with the edit made. */
  String within(String document, int from, int to) {
    return document.substring(from, start) + text + document.substring(end, to);
  }
}
