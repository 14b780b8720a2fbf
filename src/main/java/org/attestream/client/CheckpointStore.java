package org.attestream.client;

import java.util.List;
import org.attestream.record.Checkpoint;
import org.jspecify.annotations.Nullable;

/** Where a client keeps one log's checkpoints. Thread-safe. */
interface CheckpointStore {
  /** The largest checkpoint, which extends every other that passed. */
  @Nullable Checkpoint newest();

  /** Returns false, and changes nothing, if {@code expected} is no longer the newest. */
  boolean advance(@Nullable Checkpoint expected, Checkpoint next);

  /** Those that the server has yet to prove. */
  List<Checkpoint> unproven();

  void addUnproven(Checkpoint checkpoint);

  void removeUnproven(Checkpoint checkpoint);

  /** Keeps the evidence, and returns the error with a word on where it is. */
  Diverged keep(Diverged evidence);
}
