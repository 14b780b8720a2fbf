package org.attestream.merkle;

import java.util.List;

/** Where a tree's hashes are kept. */
@FunctionalInterface
public interface Nodes {
  /** The root of a complete subtree: the leaves from {@code index << level}, 2^level of them. */
  record Node(int level, long index) {
    /** The leaf whose arrival completes this subtree. */
    public long lastLeaf() {
      return ((index + 1) << level) - 1;
    }
  }

  /** The hashes of the nodes, in their order. */
  List<byte[]> read(List<Node> nodes);
}
