package org.attestream.ledger.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.attestream.merkle.BadProof;
import org.attestream.merkle.Nodes;
import org.attestream.merkle.Proofs;
import org.attestream.record.Checkpoint;
import org.attestream.record.LogSigner;
import org.attestream.record.TreeHead;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * The only holder of the log's signing key. It signs a head only if that head and the largest one
 * it has signed are of one history, so a damaged or replaced database cannot make it sign a fork.
 * Thread-safe.
 */
public final class Checkpoints {
  private final LogSigner signer;
  private final Consumer<Checkpoint> store;

  /** Heads known from outside the database, and their sources, until it is seen to extend them. */
  private final Map<TreeHead, String> unverified = new ConcurrentHashMap<>();

  private @Nullable Checkpoint newest;

  /** {@code store} gets each new largest checkpoint before anyone else does. */
  public Checkpoints(LogSigner signer, Consumer<Checkpoint> store) {
    this.signer = signer;
    this.store = store;
  }

  public void mustExtend(TreeHead head, String source) {
    unverified.putIfAbsent(head, source);
  }

  private void requireKnownHeads(StoredNodes nodes) {
    unverified.forEach(
        (known, source) -> {
          TreeHead head = Head.read(nodes.sql()).tree();
          if (head.size() < known.size()) {
            throw diverged(
                "it has %s entries, but %s has %s".formatted(head.size(), source, known.size()));
          }
          try {
            requireConsistent(known, head, nodes);
          } catch (Refusal e) {
            throw diverged("it does not extend " + source + ", " + known);
          }
          unverified.remove(known);
        });
  }

  public static Refusal diverged(String cause) {
    return new Refusal(
        Code.UNAVAILABLE,
        "the database does not hold the log that was published: "
            + cause
            + ". Nothing is written until it does: stop the servers and run 'attestream restore'"
            + " with the newest export, into an empty database if this one is damaged");
  }

  public synchronized @Nullable TreeHead newest() {
    return newest == null ? null : newest.head();
  }

  /** Refuses a head, read under the append lock, that does not extend all that was signed. */
  void requireExtendsPublished(TreeHead head, StoredNodes nodes) {
    requireKnownHeads(nodes);
    TreeHead published = newest();
    if (published != null) {
      if (head.size() < published.size()) {
        throw diverged(
            "it has "
                + head.size()
                + " entries, but a checkpoint of "
                + published.size()
                + " was signed");
      }
      requireConsistent(published, head, nodes);
    }
  }

  /** Signs a committed head that was read from the database. */
  public Checkpoint sign(TreeHead head, StoredNodes nodes) {
    requireKnownHeads(nodes);
    while (true) {
      TreeHead published = newest();
      if (published != null) {
        boolean older = head.size() < published.size();
        requireConsistent(older ? head : published, older ? published : head, nodes);
        if (older) {
          return signer.sign(head);
        }
      }
      // The check ran without the lock. It holds only if nothing newer was signed meanwhile.
      synchronized (this) {
        if (Objects.equals(published, newest())) {
          return signChecked(head);
        }
      }
    }
  }

  /** Signs a head that this process built on one that {@link #requireExtendsPublished} passed. */
  synchronized Checkpoint signChecked(TreeHead head) {
    if (newest != null && newest.head().equals(head)) {
      return newest;
    }
    Checkpoint checkpoint = signer.sign(head);
    if (newest == null || head.size() > newest.head().size()) {
      store.accept(checkpoint);
      newest = checkpoint;
    }
    return checkpoint;
  }

  /** Returns the proof, once it has passed. */
  public static List<byte[]> requireConsistent(TreeHead older, TreeHead newer, Nodes nodes) {
    List<byte[]> proof = Proofs.proveConsistency(older.size(), newer.size(), nodes);
    try {
      Proofs.checkConsistency(
          older.size(), newer.size(), older.root().bytes(), newer.root().bytes(), proof);
      return proof;
    } catch (BadProof e) {
      throw diverged(newer + " does not extend " + older);
    }
  }
}
