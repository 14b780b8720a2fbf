package org.attestream.fingerprint.archive;

import java.io.IOException;
import java.util.List;
import org.attestream.fingerprint.Assessment;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Trace;

/**
 * Marks and traces files that are read whole. {@link ArchiveFingerprint} adds archives.
 * Thread-safe.
 */
public interface Scheme {
  /** How many of a file's first bytes {@link #claims} is shown. */
  int HEAD_BYTES = 512;

  /**
   * How well one file carries the mark; {@code traceable} is false if a whole copy would accuse
   * nobody.
   */
  record Capacity(boolean traceable, Assessment assessment) {}

  /** What it marks, in the plural, such as "PNG, JPEG, TIFF or WebP images". */
  String subject();

  /** The largest file that it reads. */
  int maxBytes();

  /**
   * Whether a member of an archive is meant to be of this kind, sound or damaged. The others are
   * delivered unmarked. A file on its own is given to the scheme without asking.
   */
  boolean claims(String name, byte[] head);

  /** Whether a claimed file of a folder is named as labels are, which a mark would spoil. */
  default boolean holdsLabels(String path) {
    return false;
  }

  /** Throws {@link UnusableFile} if the file is of another kind, damaged or past a limit. */
  Capacity assess(Member master) throws IOException;

  /**
   * What the assessments of many files come to, in a few notes. For a folder or a very large
   * archive, one assessment stands for many files, and holds the sums of their figures.
   */
  Assessment summarise(List<Assessment> members);

  /** The copy's bytes, which depend on the master's bytes, the settings and the key alone. */
  byte[] mark(Member master, MarkKey key) throws IOException;

  /** Whether {@link #mark} gives the same bytes on every platform. */
  default boolean remakesExactly() {
    return true;
  }

  /**
   * As {@link Fingerprint#trace}, with one bound for all the leaked files together. One that cannot
   * be read is passed over with a note, unless none can.
   */
  Trace trace(List<Member> masters, List<Candidate> candidates, List<Member> leaks, double bound)
      throws IOException;
}
