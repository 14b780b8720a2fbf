package org.attestream.ledger;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.attestream.internal.io.Progress;
import org.attestream.ledger.internal.AppendState;
import org.attestream.ledger.internal.Batch;
import org.attestream.ledger.internal.Head;
import org.attestream.ledger.internal.StoredNodes;
import org.attestream.ledger.internal.StoredState;
import org.attestream.merkle.Frontier;
import org.attestream.merkle.Merkle;
import org.attestream.record.Domain;
import org.attestream.record.Entry;
import org.attestream.record.Genesis;
import org.attestream.record.Hash;
import org.attestream.record.Malformed;
import org.attestream.record.TreeHead;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/**
 * Appends the entries of an export that a database lacks, through the rules, which rebuilds every
 * index.
 */
public final class Restorer {
  private static final int BATCH_ENTRIES = 2_000;
  private static final int BATCH_BYTES = 4 << 20;

  /** How many entries the database holds now, and how many of them are new. */
  public record Result(long size, long added) {}

  /** An export's entries, in order from the first. */
  public interface Entries {
    /** Null after the last entry. */
    byte @Nullable [] next() throws IOException;
  }

  private final Jdbi jdbi;
  private final Genesis genesis;
  private final Domain domain;
  private final Frontier tree = new Frontier();
  private Hash lastLeaf = Hash.ZERO;

  private Restorer(Jdbi jdbi, Genesis genesis) {
    this.jdbi = jdbi;
    this.genesis = genesis;
    this.domain = new Domain(genesis.logKey());
  }

  /**
   * The export's first {@code audited} entries must have passed an audit. An interrupted export may
   * hold more, and those are taken for as long as they are whole, signed and in order.
   */
  public static Result restore(
      Jdbi jdbi, Genesis genesis, Entries export, long audited, Progress progress)
      throws IOException {
    return new Restorer(jdbi, genesis).run(export, audited, progress);
  }

  private Result run(Entries lines, long audited, Progress progress) throws IOException {
    long before = jdbi.withHandle(Head::read).tree().size();
    List<Entry> batch = new ArrayList<>();
    int bytes = 0;
    TreeHead start = head();
    for (byte[] line = lines.next();
        line != null && (tree.size() < audited || follows(line));
        line = lines.next()) {
      lastLeaf = new Hash(Merkle.leafHash(line));
      tree.append(lastLeaf.bytes());
      if (tree.size() == before) {
        start = requireStored(head());
      } else if (tree.size() > before) {
        batch.add(Entry.parse(line));
        bytes += line.length;
      }
      if (batch.size() == BATCH_ENTRIES || bytes >= BATCH_BYTES) {
        start = write(start, batch);
        batch.clear();
        bytes = 0;
        progress.at(tree.size(), Math.max(audited, tree.size()));
      }
    }
    if (!batch.isEmpty()) {
      write(start, batch);
    }
    requireStored(head());
    return new Result(Math.max(before, tree.size()), Math.max(0, tree.size() - before));
  }

  private boolean follows(byte[] line) {
    try {
      Entry entry = Entry.parse(line);
      return entry.id().value() == tree.size()
          && entry.prev().equals(lastLeaf)
          && entry.endorsements(domain, genesis.provider()).stream()
              .allMatch(signed -> signed.problem().isEmpty());
    } catch (Malformed e) {
      return false;
    }
  }

  private TreeHead head() {
    return new TreeHead(tree.size(), new Hash(tree.root()));
  }

  private TreeHead requireStored(TreeHead head) {
    Hash stored =
        jdbi.withHandle(sql -> new Hash(Frontier.load(head.size(), new StoredNodes(sql)).root()));
    if (!stored.equals(head.root())) {
      throw new Refusal(
          Code.UNAVAILABLE,
          "the database's first %s entries are not the export's: expected root %s, found %s. Keep this database as it is, and restore into an empty one"
              .formatted(head.size(), head.root(), stored));
    }
    return head;
  }

  private TreeHead write(TreeHead expected, List<Entry> entries) {
    return jdbi.inTransaction(
        sql -> {
          Head head = Head.lock(sql);
          if (!head.tree().equals(expected)) {
            throw new Refusal(
                Code.UNAVAILABLE,
                "something else is writing to the database; stop every server, and restore again");
          }
          Batch batch =
              new Batch(
                  sql,
                  AppendState.load(head, new StoredNodes(sql)),
                  new StoredState.Cache(),
                  genesis.provider(),
                  entries.stream().map(Entry::body).toList());
          entries.forEach(batch::add);
          return batch.write().head().tree();
        });
  }
}
