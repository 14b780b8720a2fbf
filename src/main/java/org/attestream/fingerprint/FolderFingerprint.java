package org.attestream.fingerprint;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.attestream.internal.io.Parallel;

/** A feed's fingerprint, applied to each file of a folder that it can mark. Thread-safe. */
public record FolderFingerprint(Fingerprint fingerprint) {
  /**
   * What becomes of each file, by its place in the folder.
   *
   * @param marked the files whose copies carry the mark; the others are delivered as they are
   * @param exact the files whose copies every release can remake byte for byte
   */
  public record Selection(BitSet marked, BitSet exact, Assessment assessment) {}

  /**
   * Reads every file that is to be marked, on all cores.
   *
   * @param files each named by its path; called on several threads
   * @throws UnusableFile if the folder cannot be marked
   */
  public Selection assess(int count, IntFunction<Master> files) throws IOException {
    BitSet marked = new BitSet();
    BitSet exact = new BitSet();
    exact.set(0, count);
    if (fingerprint.copiesDiffer()) {
      Parallel.inOrder(
          count,
          Parallel.CORES,
          file -> canMark(files.apply(file)),
          (file, markable) -> {
            marked.set(file, markable);
            exact.set(file, !markable || fingerprint.remakesExactly(files.apply(file)));
          });
      if (marked.isEmpty()) {
        throw new UnusableFile("no file of the folder can carry the feed's mark");
      }
    }
    return new Selection(
        marked,
        exact,
        new Assessment(
            List.of("Files marked: " + marked.cardinality() + " of " + count + "."),
            Map.of("marked", marked.cardinality())));
  }

  private boolean canMark(Master file) throws IOException {
    try {
      fingerprint.assess(file);
      return true;
    } catch (UnusableFile e) {
      return false;
    }
  }
}
