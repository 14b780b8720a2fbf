package org.attestream.fingerprint.table.json;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record, or an object or array that stands in a list inside it, such as a polygon's corner. Each
 * innermost one makes a row, together with the values of those around it.
 */
final class Branch {
  final @Nullable Branch parent;
  final List<Leaf> leaves = new ArrayList<>();
  boolean forks;
  private boolean shown;

  Branch(@Nullable Branch parent) {
    this.parent = parent;
  }

  /** Adds the row's values, outermost first, and tells how many an earlier row had too. */
  int addTo(List<Leaf> row) {
    int repeated = parent == null ? 0 : parent.addTo(row);
    row.addAll(leaves);
    repeated += shown ? leaves.size() : 0;
    shown = true;
    return repeated;
  }
}
