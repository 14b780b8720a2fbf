package org.attestream.fingerprint.internal.mark.document;

import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A sentence as the rules read it: single spaces and straight apostrophes.
 *
 * @param offsets where each character, and the end, lies in the document
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Sentence(String text, int[] offsets) {
  /** Bounds what a rule's conditions read. */
  private static final int MAX_CHARS = 1000;

  private static final Pattern END =
      Pattern.compile(
          "[.!?](?<!\\b(?:Mr|Mrs|Ms|Dr|St|Prof|Gen|vs|etc|viz|cf|[A-Za-z])\\.)[\"'”’)*_]{0,3}+(?=\\s++[^a-z])|[。！？]|(?:\\r"
              + "\\n"
              + "|\\n"
              + "|\\r"
              + "(?!\\n"
              + "))[ \\t]*+(?:[\\r"
              + "\\n"
              + "]|(?:[-*+]|\\d{1,3}[.)]) )|\\z");

  static void forEach(String document, Consumer<Sentence> action) {
    int start = document.startsWith("\uFEFF") ? 1 : 0;
    for (Matcher end = END.matcher(document); end.find(); ) {
      while (start < end.end()) {
        start = read(document, start, end.end(), action);
      }
    }
  }

  private static int read(String document, int start, int end, Consumer<Sentence> action) {
    StringBuilder text = new StringBuilder();
    int[] offsets = new int[Math.min(end - start, MAX_CHARS) + 1];
    int at = start;
    for (; at < end && text.length() < MAX_CHARS; at++) {
      char c = document.charAt(at);
      boolean space = c == ' ' || c == '\t' || c == '\r' || c == '\n';
      if (!space || (!text.isEmpty() && text.charAt(text.length() - 1) != ' ')) {
        offsets[text.length()] = at;
        text.append(space ? ' ' : c == '’' ? '\'' : c);
      }
    }
    offsets[text.length()] = at;
    if (!text.isEmpty()) {
      action.accept(new Sentence(text.toString(), offsets));
    }
    return at;
  }

  /** A space beyond either end. */
  char at(int index) {
    return index < 0 || index >= text.length() ? ' ' : text.charAt(index);
  }
}
