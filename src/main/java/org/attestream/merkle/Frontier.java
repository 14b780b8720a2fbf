package org.attestream.merkle;

import java.util.ArrayList;
import java.util.List;
import org.attestream.merkle.Nodes.Node;

/**
 * The right edge of a tree: one complete subtree for each set bit of its size. That is all it takes
 * to append a leaf and to compute the root. Not thread-safe.
 */
public final class Frontier {
  private final List<byte[]> subtrees;
  private long size;

  public Frontier() {
    this(0, List.of());
  }

  /** Continues a tree from the subtrees that {@link #subtrees} returned. */
  public Frontier(long size, List<byte[]> subtrees) {
    if (size < 0 || subtrees.size() != Long.bitCount(size)) {
      throw new IllegalArgumentException(
          "a tree of size " + size + " cannot have " + subtrees.size() + " subtrees");
    }
    this.size = size;
    this.subtrees = new ArrayList<>(subtrees);
  }

  public static Frontier load(long size, Nodes nodes) {
    return new Frontier(size, nodes.read(cover(0, size)));
  }

  /** The complete subtrees of the range, largest first. The range must be a node of some tree. */
  static List<Node> cover(long from, long to) {
    List<Node> nodes = new ArrayList<>();
    for (long at = from; at < to; ) {
      int level = 63 - Long.numberOfLeadingZeros(to - at);
      nodes.add(new Node(level, at >> level));
      at += 1L << level;
    }
    return nodes;
  }

  /** Joins neighbouring subtrees from the right, as RFC 6962 splits an incomplete tree. */
  static byte[] join(List<byte[]> subtrees) {
    byte[] hash = subtrees.get(subtrees.size() - 1);
    for (int i = subtrees.size() - 2; i >= 0; i--) {
      hash = Merkle.nodeHash(subtrees.get(i), hash);
    }
    return hash;
  }

  /** Adds a leaf, and returns the hashes that it completes by level, the leaf's own first. */
  public List<byte[]> append(byte[] leafHash) {
    List<byte[]> completed = new ArrayList<>(2);
    byte[] hash = leafHash;
    completed.add(hash);
    for (long carry = size; (carry & 1) == 1; carry >>= 1) {
      hash = Merkle.nodeHash(subtrees.remove(subtrees.size() - 1), hash);
      completed.add(hash);
    }
    subtrees.add(hash);
    size++;
    return completed;
  }

  public long size() {
    return size;
  }

  public byte[] root() {
    return size == 0 ? Merkle.sha256().digest() : join(subtrees);
  }

  /** The complete subtrees' hashes, largest first. */
  public List<byte[]> subtrees() {
    return List.copyOf(subtrees);
  }

  /** Where the hashes of {@link #subtrees} stand in the tree. */
  public List<Node> positions() {
    return cover(0, size);
  }
}
