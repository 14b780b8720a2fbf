package org.attestream.ledger.internal;

import java.util.List;
import org.attestream.merkle.BadProof;
import org.attestream.merkle.Frontier;
import org.attestream.merkle.Nodes;
import org.attestream.merkle.Proofs;
import org.attestream.record.Hash;

/** What it takes to append to a log: its head, the tree's right edge, and the last leaf hash. */
public record AppendState(Head head, List<byte[]> subtrees, Hash lastLeaf) {
  /** Reads the right edge, and refuses one that does not give the head's root. */
  public static AppendState load(Head head, Nodes nodes) {
    long size = head.tree().size();
    Frontier frontier = Frontier.load(size, nodes);
    Hash root = new Hash(frontier.root());
    if (!root.equals(head.tree().root())) {
      throw Checkpoints.diverged(
          "the stored tree gives root " + root + ", but the head has " + head.tree());
    }
    Hash lastLeaf =
        size == 0 ? Hash.ZERO : new Hash(nodes.read(List.of(new Nodes.Node(0, size - 1))).get(0));
    if (size > 0) {
      try {
        Proofs.checkInclusion(
            size - 1,
            size,
            lastLeaf.bytes(),
            Proofs.proveInclusion(size - 1, size, nodes),
            root.bytes());
      } catch (BadProof e) {
        throw Checkpoints.diverged("the last leaf is not under the head's root: " + e.getMessage());
      }
    }
    return new AppendState(head, frontier.subtrees(), lastLeaf);
  }
}
