package org.attestream.client;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.attestream.merkle.BadProof;
import org.attestream.merkle.Proofs;
import org.attestream.record.Checkpoint;
import org.attestream.record.Hash;
import org.attestream.record.Receipt;
import org.attestream.record.TreeHead;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a server shows one history: each checkpoint must extend the largest seen so far, or
 * be a prefix of it. Callers check signatures first. Thread-safe, and no lock is held while the
 * server answers.
 */
final class History {
  private static final int MAX_PROVEN = 1024;

  private final CheckpointStore store;
  private final Supplier<Checkpoint> current;
  private final Consumer<String> warnings;

  /** Heads that passed. Receipts of one batch or one anchor share theirs, and so one proof. */
  private final Set<TreeHead> proven = ConcurrentHashMap.newKeySet();

  /** {@code current} asks the server for its newest checkpoint, and checks the signature. */
  History(CheckpointStore store, Supplier<Checkpoint> current, Consumer<String> warnings) {
    this.store = store;
    this.current = current;
    this.warnings = warnings;
  }

  /** The server's newest checkpoint, which may not be behind any seen before it was asked for. */
  Checkpoint newest(ProofSource proofs) {
    Checkpoint before = store.newest();
    Checkpoint shown = current.get();
    if (before != null && shown.head().size() < before.head().size()) {
      throw rollback(before, shown, null);
    }
    check(shown, null, proofs);
    settle(null, proofs);
    return shown;
  }

  /** For a receipt that can be asked for again: no proof, no answer. */
  void require(Receipt receipt, ProofSource proofs) {
    Checkpoint shown = receipt.proof().checkpoint();
    // Without an anchor it claims to be the newest, and an old head that passed may be a rollback.
    if (receipt.anchor() == null || !proven.contains(shown.head())) {
      check(shown, receipt, proofs);
    }
    settle(receipt, proofs);
  }

  /** For a receipt that must reach the caller. A proof that cannot be had now is owed later. */
  void accept(Receipt receipt, ProofSource proofs) {
    Checkpoint shown = receipt.proof().checkpoint();
    try {
      if (!proven.contains(shown.head())) {
        check(shown, receipt, proofs);
      }
      settle(receipt, proofs);
    } catch (Diverged e) {
      throw e;
    } catch (ClientException | UncheckedIOException e) {
      String next = "The next call tries again";
      try {
        if (!proven.contains(shown.head())) {
          store.addUnproven(shown);
        }
      } catch (UncheckedIOException unsaved) {
        next = "Its checkpoint could not be saved, so keep the receipt";
      }
      warnings.accept(
          "Record %s has a valid receipt, but the log could not be checked against its earlier checkpoints: %s. %s."
              .formatted(receipt.id(), e.getMessage(), next));
    }
  }

  /** A refusal for lack of an entry may be the first sign that the log lost it. */
  void question(ProofSource proofs) {
    try {
      if (store.newest() != null) {
        newest(proofs);
      }
    } catch (Diverged e) {
      throw e;
    } catch (ClientException e) {
      warnings.accept("The log could not be checked for a rollback: " + e.getMessage());
    }
  }

  private void settle(@Nullable Receipt receipt, ProofSource proofs) {
    for (Checkpoint owed : store.unproven()) {
      try {
        check(owed, receipt, proofs);
      } catch (Diverged e) {
        // It is evidence now.
        store.removeUnproven(owed);
        throw e;
      }
      store.removeUnproven(owed);
    }
  }

  private void check(Checkpoint shown, @Nullable Receipt receipt, ProofSource proofs) {
    // A lost race means that the remembered one grew, so this ends once it has overtaken.
    while (true) {
      Checkpoint remembered = store.newest();
      if (remembered != null) {
        compare(remembered, shown, receipt, proofs);
      }
      if ((remembered != null && shown.head().size() <= remembered.head().size())
          || store.advance(remembered, shown)) {
        break;
      }
    }
    if (proven.size() >= MAX_PROVEN) {
      proven.clear();
    }
    proven.add(shown.head());
  }

  private void compare(
      Checkpoint remembered, Checkpoint shown, @Nullable Receipt receipt, ProofSource proofs) {
    boolean grew = remembered.head().size() < shown.head().size();
    TreeHead older = (grew ? remembered : shown).head();
    Checkpoint larger = grew ? shown : remembered;
    TreeHead newer = larger.head();
    Hash known = rootAt(older.size(), larger, receipt);
    if (known != null) {
      if (!known.equals(older.root())) {
        throw fork(
            remembered, shown, receipt, "they disagree on the first " + older.size() + " entries");
      }
      return;
    }
    try {
      Proofs.checkConsistency(
          older.size(),
          newer.size(),
          older.root().bytes(),
          newer.root().bytes(),
          proofs.consistency(older.size(), newer.size()));
    } catch (BadProof e) {
      throw fork(remembered, shown, receipt, "its proof that one extends the other is false");
    } catch (Refused e) {
      // A refusal is unsigned, and might come from anything in between. A checkpoint is evidence.
      Checkpoint now = current.get();
      if (now.head().size() < newer.size()) {
        throw rollback(larger, now, receipt);
      }
      throw new Unreachable("the server gives no consistency proof: " + e.getMessage(), e);
    }
  }

  /**
   * The root that a checkpoint implies at an earlier size, if that takes no request. The path of
   * the next entry holds it, which serves a client that is the only one to write.
   */
  private static @Nullable Hash rootAt(
      long size, Checkpoint checkpoint, @Nullable Receipt receipt) {
    if (size == checkpoint.head().size()) {
      return checkpoint.head().root();
    }
    if (receipt == null
        || receipt.proof().index() != size
        || !receipt.proof().checkpoint().equals(checkpoint)) {
      return null;
    }
    List<byte[]> path = receipt.proof().path().stream().map(Hash::bytes).toList();
    return new Hash(Proofs.rootBefore(size, checkpoint.head().size(), path));
  }

  private Diverged fork(
      Checkpoint remembered, Checkpoint shown, @Nullable Receipt receipt, String why) {
    String message =
        "the server's log has forked: it signed %s and also %s, and %s"
            .formatted(remembered.head(), shown.head(), why);
    return store.keep(new Diverged(message, remembered, shown, receipt));
  }

  private Diverged rollback(Checkpoint remembered, Checkpoint shown, @Nullable Receipt receipt) {
    String message =
        "the server's log was rolled back: it signed a checkpoint of %d entries, and now has %d"
            .formatted(remembered.head().size(), shown.head().size());
    return store.keep(new Diverged(message, remembered, shown, receipt));
  }
}
