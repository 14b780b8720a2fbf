package org.attestream.fingerprint.internal.mark.document;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One form that may become another, where the rest of the sentence meets every condition. */
record Rule(SiteClass kind, String from, String to, List<Condition> conditions) {
  /** A pattern that must, or must not, be found to one side of the form. */
  record Condition(Pattern pattern, boolean onLeft, boolean wanted) {}

  /** {@code sentence} holds the form from {@code start} to {@code end}. */
  boolean fits(String sentence, int start, int end) {
    for (Condition condition : conditions) {
      Matcher matcher = condition.pattern.matcher(sentence).useTransparentBounds(true);
      boolean found =
          condition.onLeft
              ? matcher.region(0, start).find()
              : matcher.region(end, sentence.length()).lookingAt();
      if (found != condition.wanted) {
        return false;
      }
    }
    return true;
  }
}
