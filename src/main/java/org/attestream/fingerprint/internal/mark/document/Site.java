package org.attestream.fingerprint.internal.mark.document;

import java.util.regex.Pattern;

/**
 * A place where a copy keeps the master's form or makes an edit.
 *
 * @param id the same wherever the same choice stands among the same words
 */
record Site(long id, SiteClass kind, Edit edit, Shape shape) {
  private static final Pattern DASH_ONWARDS = Pattern.compile("(?s)\\p{Pd}.*");
  private static final Pattern SPACE = Pattern.compile("[\\s\\h]+");

  /** How the edit shows among the master's words. */
  sealed interface Shape {}

  /** The words from {@code first} up to {@code end} become others. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Rewording(int first, int end, long[] words) implements Shape {}

  /** The gap before a word has one of two looks. */
  record Gap(int word, String kept, String edited) implements Shape {}

  /** What of a gap tells a site's two forms apart, and survives rewrapping. */
  static String look(SiteClass kind, String gap) {
    return kind == SiteClass.TYPOGRAPHY
        ? SPACE.matcher(DASH_ONWARDS.matcher(gap).replaceFirst("-")).replaceAll(" ")
        : Words.punctuation(gap);
  }
}
