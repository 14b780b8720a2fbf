package org.attestream.fingerprint;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;

/** Marks and traces the files of one feed. Thread-safe. */
public interface Fingerprint {
  /** The default chance that a trace accuses any innocent candidate. */
  double DEFAULT_BOUND = 1e-6;

  /** False if every copy is the master itself, so that not even an exact copy accuses anybody. */
  boolean copiesDiffer();

  /**
   * Reads the whole master and says how well it carries the mark.
   *
   * @throws UnusableFile if it cannot be marked
   */
  Assessment assess(Master master) throws IOException;

  /**
   * Decides whether a file of a folder, named by its path, is marked, and reads it whole if so.
   *
   * @throws UnusableFile if it is meant to be of this feed's kind and cannot be marked
   */
  default FileAssessment assessInFolder(Master file) throws IOException {
    assess(file);
    return FileAssessment.marked(true, List.of(), Map.of());
  }

  /** What the sums of {@link FileAssessment#counts} over so many marked files come to. */
  default Assessment summarise(Map<String, Number> sums, int files) {
    return new Assessment(List.of(), sums);
  }

  /**
   * Streams the copy for one key to {@code out}, which the caller closes. The bytes depend on the
   * master's bytes, the settings and the key alone.
   *
   * @throws UnusableFile if {@link #assess} would
   */
  void writeCopy(Master master, MarkKey key, OutputStream out) throws IOException;

  /**
   * Whether this master's copies have the same bytes on every platform. False where a native codec
   * writes them.
   */
  default boolean remakesExactly(Master master) throws IOException {
    return true;
  }

  /**
   * Ranks the candidates by how much of their mark the leak carries.
   *
   * @param bound the greatest acceptable chance of accusing anyone whose copies had no part in the
   *     leak, above 0 and below 1
   * @throws UnusableFile if the leak cannot be read
   */
  Trace trace(List<Master> masters, List<Candidate> candidates, Leak leak, double bound)
      throws IOException;
}
