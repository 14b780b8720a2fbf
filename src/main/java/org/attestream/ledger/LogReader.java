package org.attestream.ledger;

import java.io.ByteArrayOutputStream;
import java.util.List;
import org.attestream.api.Consistency;
import org.attestream.ledger.internal.Checkpoints;
import org.attestream.ledger.internal.Head;
import org.attestream.ledger.internal.StoredNodes;
import org.attestream.merkle.Frontier;
import org.attestream.merkle.Nodes;
import org.attestream.merkle.Tile;
import org.attestream.record.Hash;
import org.attestream.record.TreeHead;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Jdbi;

/** Reads the log in bulk, for those who check it. Thread-safe; its calls block. */
public final class LogReader {
  /** The most entries, and the most bytes, that one call returns. */
  public static final int MAX_ENTRIES = 5_000;

  private static final int MAX_BYTES = 8 << 20;

  private final Jdbi jdbi;
  private final Checkpoints checkpoints;

  LogReader(Jdbi jdbi, Checkpoints checkpoints) {
    this.jdbi = jdbi;
    this.checkpoints = checkpoints;
  }

  /** The stored bytes, each entry's followed by a line feed. Unchecked: an auditor judges them. */
  public byte[] entries(long from, long limit) {
    ByteArrayOutputStream lines = new ByteArrayOutputStream();
    jdbi.useHandle(
        sql ->
            sql.select(
                    """
                    SELECT bytes FROM (
                      SELECT id, bytes, row_number() OVER earlier AS place,
                             sum(length(bytes) + 1) OVER earlier AS total
                      FROM (SELECT id, bytes FROM entries WHERE id >= ? ORDER BY id LIMIT ?) AS page
                      WINDOW earlier AS (ORDER BY id)) AS counted
                    WHERE place = 1 OR total <= ? ORDER BY id
                    """,
                    from,
                    Math.min(limit, MAX_ENTRIES),
                    MAX_BYTES)
                .mapTo(byte[].class)
                .forEach(
                    entry -> {
                      lines.writeBytes(entry);
                      lines.write('\n');
                    }));
    return lines.toByteArray();
  }

  /** A committed tile. Caches keep it for good, so it is first checked against the head. */
  public byte[] tile(Tile tile) {
    return jdbi.withHandle(
        sql -> {
          TreeHead head = Head.read(sql).tree();
          if (!tile.within(head.size())) {
            throw new Refusal(
                Code.NOT_FOUND, "the log has " + head.size() + " entries, too few for this tile");
          }
          StoredNodes nodes = new StoredNodes(sql);
          checkpoints.sign(head, nodes);
          List<byte[]> hashes = nodes.read(tile.nodes());
          Checkpoints.requireConsistent(
              new TreeHead(tile.treeSize(), new Hash(tile.root(hashes, nodes))), head, nodes);
          ByteArrayOutputStream bytes = new ByteArrayOutputStream();
          hashes.forEach(bytes::writeBytes);
          return bytes.toByteArray();
        });
  }

  /**
   * Requires {@code 0 < from <= to}. A client takes a proof that fails for a fork, so damaged
   * hashes must give an error instead.
   */
  public Consistency consistency(long from, long to) {
    return jdbi.withHandle(
        sql -> {
          TreeHead head = Head.read(sql).tree();
          if (to > head.size()) {
            throw new Refusal(
                Code.NOT_FOUND,
                "the log has " + head.size() + " entries, so it has no tree of size " + to);
          }
          StoredNodes nodes = new StoredNodes(sql);
          TreeHead newer = head;
          if (to < head.size()) {
            newer = headAt(to, nodes);
            Checkpoints.requireConsistent(newer, head, nodes);
          }
          List<byte[]> proof = Checkpoints.requireConsistent(headAt(from, nodes), newer, nodes);
          return new Consistency(from, to, proof.stream().map(Hash::new).toList());
        });
  }

  private static TreeHead headAt(long size, Nodes nodes) {
    return new TreeHead(size, new Hash(Frontier.load(size, nodes).root()));
  }
}
