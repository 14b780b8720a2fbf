package org.attestream.fingerprint;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.attestream.fingerprint.internal.FileRoles;
import org.attestream.internal.io.Parallel;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/** A feed's fingerprint, applied to each file of a folder that it can mark. Thread-safe. */
public record FolderFingerprint(Fingerprint fingerprint) {
  /** Reading stops at so many refused files, so that a wholly wrong folder is refused quickly. */
  private static final int MAX_REFUSALS = 20;

  /** In a large folder, a task takes several files, as a small one costs less than a handover. */
  private static final int MAX_FILES_PER_TASK = 64;

  private static final int MIN_TASKS = 1024;

  private record Outcome(
      String path, FileAssessment assessment, boolean exact, @Nullable String refusal) {}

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
   * @throws UnusableFile if nothing can be marked, or a file of the feed's kind is damaged
   */
  public Selection assess(int count, IntFunction<Master> files) throws IOException {
    BitSet marked = new BitSet();
    BitSet exact = new BitSet();
    if (!fingerprint.copiesDiffer()) {
      exact.set(0, count);
      return new Selection(
          marked, exact, fingerprint.summarise(Map.of("marked", 0, "unmarked", count), 0));
    }

    FolderSummary summary = new FolderSummary();
    List<String> refusals = new ArrayList<>();
    int batch = Math.max(1, Math.min(MAX_FILES_PER_TASK, count / MIN_TASKS));
    Parallel.inOrder(
        (count + batch - 1) / batch,
        Parallel.CORES,
        task -> assess(files, task * batch, Math.min(count, (task + 1) * batch)),
        (task, outcomes) -> {
          int file = task * batch;
          for (Outcome outcome : outcomes) {
            marked.set(file, outcome.assessment().isMarked());
            exact.set(file++, outcome.exact());
            summary.add(outcome.path(), outcome.assessment());
            String refusal = outcome.refusal();
            if (refusal != null) {
              refusals.add(refusal);
            }
            if (refusals.size() == MAX_REFUSALS) {
              throw refused("at least ", refusals);
            }
          }
        });
    if (!refusals.isEmpty()) {
      throw refused("", refusals);
    }
    return new Selection(marked, exact, summary.finish(fingerprint));
  }

  private List<Outcome> assess(IntFunction<Master> files, int from, int to) throws IOException {
    List<Outcome> outcomes = new ArrayList<>();
    for (int file = from; file < to; file++) {
      outcomes.add(assess(files.apply(file)));
    }
    return outcomes;
  }

  private Outcome assess(Master file) throws IOException {
    FileAssessment other = FileAssessment.unmarked(FileAssessment.Kind.OTHER);
    try {
      FileAssessment found =
          FileRoles.isSupporting(file.name()) ? other : fingerprint.assessInFolder(file);
      return new Outcome(
          file.name(), found, !found.isMarked() || fingerprint.remakesExactly(file), null);
    } catch (UnusableFile e) {
      if (e.hasNothingToMark()) {
        return new Outcome(file.name(), FileAssessment.nothingToMark(e), true, null);
      }
      String name = Malformed.quote(file.name());
      String cause = String.valueOf(e.getMessage());
      return new Outcome(
          file.name(), other, true, cause.contains(name) ? cause : name + ": " + cause);
    }
  }

  private static UnusableFile refused(String qualifier, List<String> refusals) {
    return new UnusableFile(
        "%s%s of the folder's files cannot be marked; mend them or move them out. %s"
            .formatted(qualifier, refusals.size(), String.join(". ", refusals)));
  }
}
