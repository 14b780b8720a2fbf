package org.attestream.client;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.attestream.record.Checkpoint;
import org.jspecify.annotations.Nullable;

/** Checkpoints that last as long as their client. */
final class CheckpointsInMemory implements CheckpointStore {
  private final Set<Checkpoint> unproven = new LinkedHashSet<>();
  private @Nullable Checkpoint newest;

  @Override
  public synchronized @Nullable Checkpoint newest() {
    return newest;
  }

  @Override
  public synchronized boolean advance(@Nullable Checkpoint expected, Checkpoint next) {
    if (!Objects.equals(expected, newest)) {
      return false;
    }
    newest = next;
    return true;
  }

  @Override
  public synchronized List<Checkpoint> unproven() {
    return List.copyOf(unproven);
  }

  @Override
  public synchronized void addUnproven(Checkpoint checkpoint) {
    unproven.add(checkpoint);
  }

  @Override
  public synchronized void removeUnproven(Checkpoint checkpoint) {
    unproven.remove(checkpoint);
  }

  @Override
  public Diverged keep(Diverged evidence) {
    return evidence.adding("Keep both signed checkpoints, which this exception holds");
  }
}
