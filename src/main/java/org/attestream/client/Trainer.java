package org.attestream.client;

import java.io.IOException;
import java.nio.file.Path;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/** Builds a derivative from a delivery, for a {@link Follower}. */
@FunctionalInterface
public interface Trainer {
  /**
   * One attempt.
   *
   * @param output where to put the derivative, as a file or a folder; nothing is there yet
   * @param parent the derivative that the report will name as refined
   * @param parentOutput the parent itself, if it was built in this folder and is still there
   */
  record Job(Fetched input, Path output, @Nullable RecordId parent, @Nullable Path parentOutput) {}

  /** Nothing was reported, and the same delivery comes again. */
  final class Failed extends Exception {
    private static final long serialVersionUID = 1L;

    public Failed(String message) {
      super(message);
    }
  }

  /** Returns once the output is whole. It may get the same delivery again after a crash. */
  void train(Job job) throws IOException, Failed;
}
