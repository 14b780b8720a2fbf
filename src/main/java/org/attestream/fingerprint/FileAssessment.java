package org.attestream.fingerprint;

import java.util.List;
import java.util.Map;

/**
 * What becomes of one file of a folder.
 *
 * @param warnings sentences for the provider; files that share one have it shown once
 * @param counts figures that can be added up over the folder's files
 */
public record FileAssessment(Kind kind, List<String> warnings, Map<String, Number> counts) {
  /** The first two are marked, and the others are delivered as they are. */
  public enum Kind {
    MARKED,
    /** Marked, but a whole copy of this file alone would accuse nobody. */
    UNTRACEABLE,
    /** Of the feed's kind, but without what the feed marks. The warning says why. */
    NOTHING_TO_MARK,
    /** Compressed or packed in a way that the mark cannot open. */
    PACKED,
    /** Of the feed's kind, but named as labels are, which a mark would spoil. */
    LABELS,
    /** Documentation, metadata, or a file of another kind. */
    OTHER
  }

  public static FileAssessment marked(
      boolean traceable, List<String> warnings, Map<String, Number> counts) {
    return new FileAssessment(traceable ? Kind.MARKED : Kind.UNTRACEABLE, warnings, counts);
  }

  public static FileAssessment unmarked(Kind kind) {
    return new FileAssessment(kind, List.of(), Map.of());
  }

  public static FileAssessment nothingToMark(UnusableFile cause) {
    return new FileAssessment(
        Kind.NOTHING_TO_MARK, List.of(String.valueOf(cause.getMessage())), Map.of());
  }

  public boolean isMarked() {
    return kind == Kind.MARKED || kind == Kind.UNTRACEABLE;
  }
}
