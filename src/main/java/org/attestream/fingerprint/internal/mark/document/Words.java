package org.attestream.fingerprint.internal.mark.document;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A text as its words, without case, punctuation, markup or layout. In scripts without spaces each
 * character is a word. What lies before a word is its gap.
 */
final class Words {
  private static final Set<Character.UnicodeScript> UNSPACED =
      EnumSet.of(
          Character.UnicodeScript.HAN,
          Character.UnicodeScript.HIRAGANA,
          Character.UnicodeScript.KATAKANA,
          Character.UnicodeScript.THAI,
          Character.UnicodeScript.LAO,
          Character.UnicodeScript.KHMER,
          Character.UnicodeScript.MYANMAR,
          Character.UnicodeScript.TIBETAN);
  private static final Pattern NOT_PUNCTUATION = Pattern.compile("[\\P{P}\\p{Pi}\\p{Pf}\"'*_#]");

  private final String text;
  private final int[] starts;
  private final int[] ends;
  private final long[] hashes;

  Words(String text) {
    this.text = text;
    IntStream.Builder from = IntStream.builder();
    IntStream.Builder to = IntStream.builder();
    for (int at = 0; at < text.length(); ) {
      int first = text.codePointAt(at);
      int end = at + Character.charCount(first);
      if (isLetter(first)) {
        while (end < text.length() && joins(first, text.codePointAt(end))) {
          end += Character.charCount(text.codePointAt(end));
        }
        from.add(at);
        to.add(end);
      }
      at = end;
    }
    starts = from.build().toArray();
    ends = to.build().toArray();
    hashes = new long[starts.length];
    Arrays.setAll(hashes, word -> hash(text.substring(starts[word], ends[word])));
  }

  private static boolean isLetter(int c) {
    return (Character.isLetterOrDigit(c) && c != 'ʼ') || isAccent(c);
  }

  private static boolean isAccent(int c) {
    return Character.getType(c) == Character.NON_SPACING_MARK
        || Character.getType(c) == Character.COMBINING_SPACING_MARK;
  }

  /** Whether two neighbouring characters belong to one word. */
  static boolean joins(int left, int right) {
    return isLetter(left)
        && isLetter(right)
        && (isAccent(right) || !(isUnspaced(left) || isUnspaced(right)));
  }

  static boolean isUnspaced(int c) {
    return c >= 0xE00 && (c == 'ー' || UNSPACED.contains(Character.UnicodeScript.of(c)));
  }

  /** FNV-1a. A collision only makes two words read alike. */
  private static long hash(String word) {
    String folded = Normalizer.normalize(word, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < folded.length(); i++) {
      hash = (hash ^ folded.charAt(i)) * 0x100000001b3L;
    }
    return hash;
  }

  /** The marks in a text, without the quotes and emphasis that copying changes. */
  static String punctuation(String text) {
    return NOT_PUNCTUATION.matcher(text).replaceAll("");
  }

  int count() {
    return hashes.length;
  }

  /** Not to be changed. */
  long[] hashes() {
    return hashes;
  }

  int start(int word) {
    return starts[word];
  }

  int end(int word) {
    return ends[word];
  }

  String word(int word) {
    return text.substring(starts[word], ends[word]);
  }

  String gapBefore(int word) {
    return text.substring(word == 0 ? 0 : ends[word - 1], starts[word]);
  }

  /** The first word that ends after this offset, or the count. */
  int endingAfter(int offset) {
    int found = Arrays.binarySearch(ends, offset);
    return found >= 0 ? found + 1 : -found - 1;
  }
}
