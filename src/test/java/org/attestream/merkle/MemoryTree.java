package org.attestream.merkle;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A tree that keeps all its nodes in memory. */
public final class MemoryTree implements Nodes {
  private final Frontier frontier = new Frontier();
  private final Map<Node, byte[]> hashes = new HashMap<>();

  public void append(byte[] leafHash) {
    long leaf = frontier.size();
    List<byte[]> completed = frontier.append(leafHash);
    for (int level = 0; level < completed.size(); level++) {
      hashes.put(new Node(level, leaf >> level), completed.get(level));
    }
  }

  /** The root that the tree had at the given size. */
  public byte[] root(long size) {
    return Frontier.load(size, this).root();
  }

  @Override
  public List<byte[]> read(List<Node> nodes) {
    return nodes.stream().map(node -> requireNonNull(hashes.get(node), node::toString)).toList();
  }
}
