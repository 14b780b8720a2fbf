package org.attestream.ledger.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.attestream.merkle.Merkle;
import org.attestream.merkle.Nodes;
import org.jdbi.v3.core.Handle;

/** The tree's hashes in the database. Any set of nodes takes one query. */
public record StoredNodes(Handle sql) implements Nodes {
  @Override
  public List<byte[]> read(List<Node> nodes) {
    if (nodes.isEmpty()) {
      return List.of();
    }
    Map<Long, byte[]> rows = new HashMap<>();
    sql.select("SELECT id, hashes FROM tree_nodes WHERE id = ANY(:ids)")
        .bind("ids", ArrayColumn.longs(nodes, Node::lastLeaf))
        .map(
            row ->
                Map.entry(row.getColumn("id", Long.class), row.getColumn("hashes", byte[].class)))
        .forEach(row -> rows.put(row.getKey(), row.getValue()));
    List<byte[]> hashes = new ArrayList<>(nodes.size());
    for (Node node : nodes) {
      byte[] row = rows.get(node.lastLeaf());
      int from = node.level() * Merkle.HASH_LENGTH;
      if (row == null || row.length < from + Merkle.HASH_LENGTH) {
        throw Checkpoints.diverged(
            "the tree's hashes for entry " + node.lastLeaf() + " are missing");
      }
      hashes.add(Arrays.copyOfRange(row, from, from + Merkle.HASH_LENGTH));
    }
    return hashes;
  }
}
