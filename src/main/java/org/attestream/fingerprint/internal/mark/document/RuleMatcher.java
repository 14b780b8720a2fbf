package org.attestream.fingerprint.internal.mark.document;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Decides whether a rule applies at a place in a sentence, and with what capitals. */
final class RuleMatcher {
  private static final Pattern ARTICLE = Pattern.compile("(?i)\\ban? $");
  private static final Pattern CAPITALISED = Pattern.compile(" (?!I\\b)\\p{Lu}");
  private static final Pattern ENDS_CAPITALISED = Pattern.compile("\\p{Lu}\\p{L}* $");

  private RuleMatcher() {}

  /** The form to put in place of the rule's first, if that stands at {@code start}. */
  static Optional<String> replacement(Rule rule, Sentence sentence, int start) {
    String text = sentence.text();
    String from = rule.from().equals("’") ? "'" : rule.from();
    if (!text.regionMatches(start + 1, from, 1, from.length() - 1)) {
      return Optional.empty();
    }
    int end = start + from.length();
    boolean capital = text.charAt(start) != from.charAt(0);
    // Elsewhere a capital means a name or a title; so it may for a lone noun that opens a sentence.
    if (capital
        && (start > 0
            || rule.kind() == SiteClass.SPELLING
            || Character.isLowerCase(text.charAt(start)))) {
      return Optional.empty();
    }
    if (!standsAlone(sentence, start, end)
        || !rule.fits(text, start, end)
        || isInName(text, start, end, capital)
        || breaksArticle(rule, text, start)) {
      return Optional.empty();
    }
    String to = rule.to();
    return Optional.of(capital ? Character.toUpperCase(to.charAt(0)) + to.substring(1) : to);
  }

  private static boolean standsAlone(Sentence sentence, int start, int end) {
    return isEdge(sentence.at(start), sentence.at(start - 1), sentence.at(start - 2))
        && isEdge(sentence.at(end - 1), sentence.at(end), sentence.at(end + 1));
  }

  /** Takes a form's outermost character and the two beyond it. Compounds and numbers stay whole. */
  private static boolean isEdge(char last, char next, char beyond) {
    if (!Character.isLetterOrDigit(last) || Words.isUnspaced(last)) {
      return !Character.isDigit(next);
    }
    return !Words.joins(last, next)
        && !(next == '-' && beyond != '-')
        && !(next == '\'' && Character.isLetter(beyond));
  }

  private static boolean isInName(String text, int start, int end, boolean capital) {
    return Character.isLetter(text.charAt(start))
        && CAPITALISED.matcher(text).region(end, text.length()).lookingAt()
        && (capital || ENDS_CAPITALISED.matcher(text).region(0, start).find());
  }

  private static boolean breaksArticle(Rule rule, String text, int start) {
    return startsWithVowel(rule.from()) != startsWithVowel(rule.to())
        && ARTICLE
            .matcher(text)
            .useTransparentBounds(true)
            .region(Math.max(0, start - 3), start)
            .find();
  }

  private static boolean startsWithVowel(String form) {
    String folded = form.toLowerCase(Locale.ROOT);
    return "aeiou".indexOf(folded.charAt(0)) >= 0
        ? Stream.of("us", "uti", "uni", "eu", "one").noneMatch(folded::startsWith)
        : Stream.of("hono", "hone", "hour", "heir").anyMatch(folded::startsWith);
  }
}
