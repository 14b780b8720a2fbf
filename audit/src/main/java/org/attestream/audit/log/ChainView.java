package org.attestream.audit.log;

import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.attestream.audit.source.ClaimedAnchor;
import org.attestream.audit.state.Settled;
import org.attestream.chain.Block;
import org.attestream.chain.ChainAnchor;
import org.attestream.chain.ChainReader;
import org.attestream.chain.ChainUnavailable;
import org.attestream.chain.WrongContract;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Trust;

/**
 * What the auditor's endpoints show of each trusted target. It is read before the log, so that an
 * honest server's checkpoint is sure to cover every anchor in it.
 */
final class ChainView {
  /** Development chains mine on demand, so an old head block says nothing there. */
  private static final Set<Long> DEVELOPMENT_CHAINS = Set.of(31_337L, 1_337L);

  private static final Duration MAX_HEAD_AGE = Duration.ofHours(1);

  /** An anchor with its block's time in Unix milliseconds. */
  record Dated(ChainAnchor anchor, long time, boolean isFinal) {
    long size() {
      return anchor.head().size();
    }
  }

  private final List<AnchorTarget> trusted;
  private final List<Dated> anchors = new ArrayList<>();
  private final Map<AnchorTarget, Finding> unread = new LinkedHashMap<>();
  private final Map<AnchorTarget, Instant> heads = new HashMap<>();

  ChainView(
      Trust trust,
      List<URI> endpoints,
      Settled settled,
      Optional<ClaimedAnchor> claimed,
      Clock clock) {
    trusted = trust.anchors();
    Map<Long, ChainReader> chains = new HashMap<>();
    String trouble = null;
    for (URI endpoint : endpoints) {
      try {
        ChainReader chain = new ChainReader(endpoint);
        chains.putIfAbsent(chain.chainId(), chain);
      } catch (ChainUnavailable e) {
        trouble = e.getMessage();
      }
    }
    for (AnchorTarget target : new LinkedHashSet<>(trusted)) {
      ChainReader chain = chains.get(target.chainId());
      long known =
          Math.max(
              settled.size(target),
              claimed
                  .filter(claim -> claim.target().equals(target))
                  .map(ClaimedAnchor::size)
                  .orElse(0L));
      try {
        if (chain == null) {
          throw new ChainUnavailable(
              trouble != null
                  ? trouble
                  : "no endpoint serves chain " + target.chainId() + "; add an --rpc for it");
        }
        read(chain, target, settled.size(target), known, clock);
      } catch (ChainUnavailable e) {
        unread.put(
            target,
            Finding.unknown(
                "chain", "the anchors of " + target + " were not all checked: " + e.getMessage()));
      } catch (WrongContract e) {
        unread.put(
            target,
            Finding.wrong(
                "contract",
                null,
                String.valueOf(e.getMessage()),
                "the released contract",
                "other code"));
      }
    }
    anchors.sort(Comparator.comparingLong(Dated::time));
  }

  private void read(ChainReader chain, AnchorTarget target, long settled, long known, Clock clock) {
    chain.check(target);
    Instant head = chain.latestBlock().time();
    // Finality first: an anchor read before it could have been reorganised away in between.
    long finalized = chain.finalizedBlock().map(Block::number).orElse(-1L);
    // One settled anchor is read again, which shows that the endpoint has come that far.
    List<ChainAnchor> history = chain.history(target, Math.max(0, settled - 1));
    List<Dated> dated = new ArrayList<>();
    for (ChainAnchor anchor : history) {
      dated.add(
          new Dated(
              anchor, chain.blockTime(anchor.block()).toEpochMilli(), anchor.block() <= finalized));
    }
    anchors.addAll(dated);
    long newest = dated.isEmpty() ? 0 : dated.get(dated.size() - 1).size();
    if (newest < known) {
      throw new ChainUnavailable(
          "the endpoint shows no anchor of size %s, which the server or an earlier audit reported; it may be behind the chain, so try again or use another"
              .formatted(known));
    }
    if (!DEVELOPMENT_CHAINS.contains(target.chainId())
        && head.plus(MAX_HEAD_AGE).isBefore(clock.instant())) {
      throw new ChainUnavailable(
          "the endpoint's newest block is from "
              + head
              + ", so it is behind the chain; try again or use another");
    }
    heads.put(target, head);
  }

  /** The time of a block up to which the target's anchors were all read; empty if they were not. */
  Optional<Instant> readUntil(AnchorTarget target) {
    return Optional.ofNullable(heads.get(target));
  }

  /** All targets' anchors, in the order of their blocks' times. */
  List<Dated> anchors() {
    return anchors;
  }

  /** What stood in the way of reading the targets, given the one that the log uses now. */
  List<Finding> findings(Optional<AnchorTarget> current) {
    List<Finding> findings = new ArrayList<>();
    unread.forEach(
        (target, finding) -> {
          boolean leftBehind =
              DEVELOPMENT_CHAINS.contains(target.chainId())
                  && current.filter(now -> !now.equals(target)).isPresent();
          findings.add(
              leftBehind
                  ? Finding.skipped(
                      "chain",
                      "the log has moved on from "
                          + target
                          + ", a local chain that gives no evidence; it was not read")
                  : finding);
        });
    if (current.isPresent() && !trusted.contains(current.get())) {
      findings.add(
          Finding.unknown(
              "anchor-target",
              "the log says that it is now anchored at "
                  + current.get()
                  + ", which is not in the trust file; if that was agreed, get the new trust"
                  + " file"));
    } else if (trusted.isEmpty()) {
      findings.add(
          Finding.unknown(
              "anchor-target",
              "the trust file names no anchor target, so there is nothing to check on a chain"));
    }
    return findings;
  }
}
