package org.attestream.audit.state;

import java.util.ArrayList;
import java.util.List;
import org.attestream.merkle.Frontier;
import org.attestream.merkle.Merkle;
import org.attestream.merkle.Nodes;
import org.attestream.merkle.Nodes.Node;
import org.attestream.record.Hash;
import org.attestream.record.TreeHead;

/**
 * Every complete subtree of the log, in the order in which leaves complete them. Not thread-safe.
 */
public final class FileTree implements Nodes {
  private final Slots nodes;
  private final Frontier frontier;

  FileTree(Slots nodes, long size) {
    this.nodes = nodes;
    this.frontier = Frontier.load(size, wanted -> read(nodes, wanted));
  }

  /** A tree of n leaves has 2n - bitCount(n) complete subtrees. */
  private static long before(long leaf) {
    return 2 * leaf - Long.bitCount(leaf);
  }

  private static List<byte[]> read(Slots nodes, List<Node> wanted) {
    List<byte[]> hashes = new ArrayList<>(wanted.size());
    for (Node node : wanted) {
      byte[] hash = new byte[Merkle.HASH_LENGTH];
      nodes.at(before(node.lastLeaf()) + node.level()).get(hash);
      hashes.add(hash);
    }
    return hashes;
  }

  @Override
  public List<byte[]> read(List<Node> wanted) {
    return read(nodes, wanted);
  }

  public void append(Hash leaf) {
    long slot = before(size());
    for (byte[] hash : frontier.append(leaf.bytes())) {
      nodes.at(slot++).put(hash);
    }
  }

  public long size() {
    return frontier.size();
  }

  public Hash leaf(long index) {
    return new Hash(read(List.of(new Node(0, index))).get(0));
  }

  /** The head that the log had at this size, which must not be above the present one. */
  public TreeHead head(long size) {
    return new TreeHead(size, new Hash(Frontier.load(size, this).root()));
  }
}
