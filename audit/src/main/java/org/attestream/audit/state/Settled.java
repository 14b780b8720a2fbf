package org.attestream.audit.state;

import java.util.ArrayList;
import java.util.List;
import org.attestream.record.AnchorTarget;

/**
 * The anchors that earlier audits found true and final, and that need not be read again.
 *
 * @param longestWait in milliseconds, among the entries that they cover
 */
public record Settled(List<Reach> reaches, long longestWait) {
  public static final Settled NONE = new Settled(List.of(), 0);

  /** The size of a target's newest such anchor. */
  public record Reach(AnchorTarget target, long size) {}

  public Settled {
    reaches = List.copyOf(reaches);
  }

  public long size(AnchorTarget target) {
    return reaches.stream()
        .filter(reach -> reach.target.equals(target))
        .mapToLong(Reach::size)
        .max()
        .orElse(0);
  }

  /** The same, after one more true and final anchor. */
  public Settled with(AnchorTarget target, long size, long wait) {
    List<Reach> next = new ArrayList<>(reaches);
    next.removeIf(reach -> reach.target.equals(target));
    next.add(new Reach(target, size));
    return new Settled(next, Math.max(longestWait, wait));
  }
}
