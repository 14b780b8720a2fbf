package org.attestream.anchor;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.attestream.chain.Block;
import org.attestream.chain.ChainAnchor;
import org.attestream.chain.ChainReader;
import org.attestream.chain.ChainUnavailable;
import org.attestream.chain.MinedTransaction;
import org.attestream.record.AnchorTarget;
import org.attestream.record.TreeHead;

/** Brings the recorded anchors into line with the chain as it is now. It sends nothing. */
final class Reconciler {
  private final ChainReader chain;
  private final AnchorStore store;
  private final AnchorTarget target;
  private final long newestBlock;
  private final long finalBlock;

  Reconciler(ChainReader chain, AnchorStore store, AnchorTarget target, int confirmations) {
    this.chain = chain;
    this.store = store;
    this.target = target;
    this.newestBlock = chain.latestBlock().number();
    this.finalBlock = chain.finalizedBlock().map(Block::number).orElse(newestBlock - confirmations);
  }

  /** {@code nextNonce} must be read first: a nonce used by then has its outcome on the chain. */
  void update(long nextNonce, long sizeOnChain) {
    for (Anchor lost : store.finalAbove(sizeOnChain)) {
      // Only a local chain can take back a final block. Elsewhere, doubt the endpoint.
      if (!WellKnownAccounts.isLocal(target.chainId())) {
        throw new ChainUnavailable(
            "the RPC endpoint, at block %s, lacks the final anchor of block %s; it may be behind the chain"
                .formatted(newestBlock, lost.block()));
      }
      store.reopen(lost);
    }
    for (Anchor anchor : store.unsettled()) {
      // One that is still under the newest anchor needs another look only when it can be final.
      if (anchor.state() == Anchor.State.PENDING
          || anchor.block() <= finalBlock
          || anchor.size() >= sizeOnChain) {
        update(anchor, nextNonce);
      }
    }
  }

  private void update(Anchor anchor, long nextNonce) {
    List<SignedTransaction> sent = store.transactions(anchor);
    Optional<MinedTransaction> mined =
        Stream.concat(Stream.of(anchor.transaction()), sent.stream().map(SignedTransaction::hash))
            .distinct()
            .flatMap(hash -> chain.transaction(target, hash).stream())
            .findFirst();
    if (mined.isEmpty() && !sent.isEmpty() && sent.get(0).nonce() >= nextNonce) {
      store.reopen(anchor);
      return;
    }
    if (mined.isEmpty()) {
      // Its nonce is spent. The contract's own history says whether on this anchor.
      mined =
          chain.history(target, anchor.size() - 1).stream()
              .filter(event -> event.head().equals(anchor.head()))
              .findFirst()
              .map(this::transactionOf);
    }
    if (mined.isPresent() && !mined.get().anchors().isEmpty()) {
      MinedTransaction found = mined.get();
      store.mined(anchor.id(), found, state(found), chain.blockTime(found.block()));
    } else {
      store.abandon(anchor, mined.map(MinedTransaction::gasUsed).orElse(0L));
    }
  }

  /**
   * Records anchors that the chain has and the table lacks, as after a restore, if they are true.
   */
  void adopt(long sizeOnChain, Function<TreeHead, Boolean> isTrue) {
    long known = store.newestOnChain().map(Anchor::size).orElse(0L);
    if (known >= sizeOnChain) {
      return;
    }
    Set<Long> pending = store.unsettled().stream().map(Anchor::size).collect(Collectors.toSet());
    for (ChainAnchor event : chain.history(target, known)) {
      if (!pending.contains(event.head().size()) && isTrue.apply(event.head())) {
        MinedTransaction mined = transactionOf(event);
        store.adopt(event.head(), mined, state(mined), chain.blockTime(mined.block()));
      }
    }
  }

  private MinedTransaction transactionOf(ChainAnchor event) {
    return chain
        .transaction(target, event.transaction())
        .orElseThrow(
            () ->
                new ChainUnavailable("the RPC endpoint has no receipt for " + event.transaction()));
  }

  private Anchor.State state(MinedTransaction mined) {
    return mined.block() <= finalBlock ? Anchor.State.FINAL : Anchor.State.MINED;
  }
}
