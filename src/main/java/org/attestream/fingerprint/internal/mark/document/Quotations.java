package org.attestream.fingerprint.internal.mark.document;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds quoted text. Where the marks do not balance, it errs towards calling text quoted. */
final class Quotations {
  private static final Pattern PARAGRAPH_END =
      Pattern.compile("(?:\\r\\n|\\n|\\r(?!\\n))[ \\t]*+[\\r\\n]|\\z");
  private static final Pattern ELISION =
      Pattern.compile("(?i)(?:tis|twas|em|til|cause|n|s)\\b|\\d");

  private final String text;
  private final BitSet quoted = new BitSet();

  /** Where a quotation began that its paragraph did not close, or -1. */
  private int unclosed = -1;

  private Quotations(String text) {
    this.text = text;
  }

  /** Only marks among {@code prose} count, so that code cannot open a quotation. */
  static BitSet in(String text, BitSet prose) {
    Quotations quotations = new Quotations(text);
    int start = 0;
    for (Matcher end = PARAGRAPH_END.matcher(text); end.find(); start = end.end()) {
      quotations.doubles(start, end.start(), prose);
      quotations.singles(start, end.start(), prose);
    }
    return quotations.quoted;
  }

  private void doubles(int start, int end, BitSet prose) {
    int open = start;
    int depth = 0;
    char opener = ' ';
    for (int at = start; at < end; at++) {
      char c = text.charAt(at);
      if ("\"“”„«»「」『』".indexOf(c) < 0 || !prose.get(at)) {
        continue;
      }
      boolean closesGerman = depth > 0 && c == '“' && opener == '„';
      if (c == '"' ? opensStraight(at, depth) : "“„«「『".indexOf(c) >= 0 && !closesGerman) {
        open = depth == 0 ? at : open;
        // The same mark again means that the first was never closed, or that each line repeats it.
        depth = depth > 0 && c == opener ? depth : depth + 1;
        opener = depth == 1 ? c : opener;
        unclosed = -1;
      } else if (depth > 0 || !Character.isDigit(before(at))) {
        quoted.set(unclosed >= 0 ? unclosed : open, at + 1);
        unclosed = -1;
        depth = Math.max(0, depth - 1);
        open = depth == 0 ? at : open;
      }
    }
    if (depth > 0) {
      quoted.set(open, end);
      unclosed = open;
    }
  }

  private boolean opensStraight(int at, int depth) {
    boolean spaceBefore = Character.isWhitespace(before(at));
    if (spaceBefore != Character.isWhitespace(after(at))
        && (spaceBefore || depth > 0 || Character.isWhitespace(after(at)))) {
      return spaceBefore;
    }
    return depth == 0 && !Character.isDigit(before(at));
  }

  private void singles(int start, int end, BitSet prose) {
    int open = -1;
    int possibleEnd = -1;
    for (int at = start; at < end; at++) {
      char c = text.charAt(at);
      if ((c != '\'' && c != '‘' && c != '’') || !prose.get(at)) {
        continue;
      }
      boolean leads =
          (Character.isWhitespace(before(at)) || "([—-“\"*_:".indexOf(before(at)) >= 0)
              && !Character.isWhitespace(after(at));
      if (c == '‘'
          || (c == '\'' && leads && !ELISION.matcher(text).region(at + 1, end).lookingAt())) {
        if (open >= 0 && possibleEnd >= 0) {
          quoted.set(open, possibleEnd);
          open = at;
        }
        open = open < 0 ? at : open;
        possibleEnd = -1;
      } else if (open >= 0 && !Character.isLetter(after(at))) {
        possibleEnd = at + 1;
        // After an s or an n it may be an apostrophe: the boys' hats, nothin'.
        if (before(at) != 's' && before(at) != 'n') {
          quoted.set(open, at + 1);
          open = -1;
        }
      }
    }
    if (open >= 0) {
      quoted.set(open, possibleEnd >= 0 ? possibleEnd : end);
    }
  }

  private char before(int at) {
    return at == 0 ? ' ' : text.charAt(at - 1);
  }

  private char after(int at) {
    return at + 1 == text.length() ? ' ' : text.charAt(at + 1);
  }
}
