package org.attestream.anchor;

import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.attestream.chain.ChainReader;
import org.attestream.chain.ChainUnavailable;
import org.attestream.chain.WrongContract;
import org.attestream.ledger.Ledger;
import org.attestream.record.AnchorTarget;
import org.attestream.record.NewAnchorTarget;
import org.attestream.record.SigningKey;
import org.attestream.record.TreeHead;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ties a log to the chain behind an RPC endpoint: finds the log's target there, or deploys the
 * contract and records one, and then anchors. Until that works it keeps trying in the background,
 * so a chain that is down, or an account that is empty, holds up nothing else. Thread-safe.
 */
public final class LogAnchoring implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LogAnchoring.class);

  /** The advisory lock of the one server that may deploy: "deploy" in ASCII. */
  private static final long DEPLOY_LOCK = 0x6465706c6f79L;

  /** Which chain to anchor on, who pays, and how often. */
  public record Plan(URI rpc, SigningKey account, Duration interval, AnchorSettings settings) {}

  private final Jdbi jdbi;
  private final Ledger ledger;
  private final Plan plan;
  private final Clock clock;
  private final Runnable onTarget;
  private final Thread connector = new Thread(this::connectPatiently, "anchor-setup");
  private final CountDownLatch firstTry = new CountDownLatch(1);
  private volatile @Nullable Anchorer anchorer;
  private volatile List<AnchorTarget> known = List.of();
  private volatile boolean closed;

  /** {@code onTarget} runs once the log names the target, which may be new to the trust file. */
  public LogAnchoring(Jdbi jdbi, Ledger ledger, Plan plan, Clock clock, Runnable onTarget) {
    this.jdbi = jdbi;
    this.ledger = ledger;
    this.plan = plan;
    this.clock = clock;
    this.onTarget = onTarget;
    connector.setDaemon(true);
  }

  /**
   * Starts anchoring, and waits a little, so that the target is usually known at once and the log
   * is held to its newest anchor before the first write.
   *
   * @param known the trust file's targets, of which an old database may lack some
   */
  public void start(List<AnchorTarget> known, Duration wait) throws InterruptedException {
    this.known = List.copyOf(known);
    connector.start();
    if (!firstTry.await(wait.toMillis(), TimeUnit.MILLISECONDS)) {
      LOG.info("The chain is slow to answer; anchoring begins when it does");
    }
  }

  private void connectPatiently() {
    String reported = "";
    while (!closed && anchorer == null) {
      try {
        connect();
      } catch (RuntimeException e) {
        if (!closed && !reported.equals(String.valueOf(e.getMessage()))) {
          reported = String.valueOf(e.getMessage());
          LOG.warn(
              "Anchoring from account {} has not begun, and will be tried again: {}",
              plan.account.address(),
              reported);
        }
      }
      firstTry.countDown();
      try {
        Thread.sleep(anchorer == null ? plan.settings.recheckEvery().toMillis() : 0);
      } catch (InterruptedException e) {
        return;
      }
    }
  }

  private synchronized Anchorer connect() {
    Anchorer connected = anchorer;
    if (connected == null) {
      if (closed) {
        throw new AnchorFailed("the server is stopping");
      }
      AnchorTarget target =
          jdbi.inTransaction(
              sql -> {
                sql.execute("SELECT pg_advisory_xact_lock(?)", DEPLOY_LOCK);
                return target();
              });
      onTarget.run();
      connected =
          new Anchorer(
              jdbi,
              plan.rpc,
              plan.account,
              target,
              () -> ledger.checkpoint().head(),
              size -> ledger.checkpoint(size).head().root(),
              clock,
              plan.settings);
      connected.onAnchorSeen(this::holdTo);
      connected.start(plan.interval);
      anchorer = connected;
    }
    return connected;
  }

  /** The newest target that the log names for this chain and account, or else a new one. */
  private AnchorTarget target() {
    long chainId;
    try {
      ChainReader chain = new ChainReader(plan.rpc);
      chainId = chain.chainId();
      holdToAnchors(chain, chainId);
    } catch (ChainUnavailable e) {
      throw new AnchorFailed(e);
    }
    return ledger.trust().anchors().stream()
        .filter(
            target ->
                target.chainId() == chainId && target.account().equals(plan.account.address()))
        .reduce((older, newer) -> newer)
        .orElseGet(
            () -> {
              AnchorTarget deployed = AnchorContract.deploy(plan.rpc, plan.account, plan.settings);
              ledger.append(new NewAnchorTarget(deployed));
              LOG.info("Anchoring to {}", deployed);
              return deployed;
            });
  }

  private void holdToAnchors(ChainReader chain, long chainId) {
    List<AnchorTarget> targets =
        Stream.concat(known.stream(), ledger.trust().anchors().stream())
            .distinct()
            .filter(target -> target.chainId() == chainId)
            .toList();
    for (AnchorTarget target : targets) {
      try {
        chain.latest(target).ifPresent(anchor -> holdTo(anchor.head()));
      } catch (ChainUnavailable | WrongContract e) {
        LOG.warn("The database was not checked against {}: {}", target, e.getMessage());
      }
    }
    // Throws if the database falls short, before a contract is deployed for it.
    ledger.checkpoint();
  }

  private void holdTo(TreeHead anchored) {
    ledger.mustExtend(anchored, "the newest anchor on the chain");
  }

  /** Waits until a mined anchor covers every entry so far. */
  public Anchorer.Result anchorNow() {
    return connect().anchorNow();
  }

  @Override
  public void close() {
    closed = true;
    connector.interrupt();
    synchronized (this) {
      if (anchorer != null) {
        anchorer.close();
      }
    }
  }
}
