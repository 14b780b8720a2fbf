package org.attestream.anchor;

import java.math.BigInteger;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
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
  public record Plan(
      URI rpc,
      @Nullable Long chainId,
      SigningKey account,
      Duration interval,
      AnchorSettings settings) {}

  /**
   * How anchoring stands.
   *
   * @param balance the account's wei when this server last looked
   * @param problem why this server's last attempt failed
   */
  public record Health(
      Optional<Anchor> latest, Optional<BigInteger> balance, Optional<String> problem) {
    public long unanchoredEntries(long logSize) {
      return Math.max(0, logSize - latest.map(Anchor::size).orElse(0L));
    }
  }

  private final Jdbi jdbi;
  private final Ledger ledger;
  private final Plan plan;
  private final Clock clock;
  private final Runnable onTarget;
  private final Thread connector = new Thread(this::connectWithRetries, "anchor-setup");
  private final CountDownLatch firstTry = new CountDownLatch(1);
  private volatile @Nullable Anchorer anchorer;
  private volatile List<AnchorTarget> known = List.of();
  private volatile String setupProblem = "the chain has not answered yet";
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

  private void connectWithRetries() {
    String reported = "";
    while (!closed && anchorer == null) {
      try {
        connect();
      } catch (RuntimeException e) {
        setupProblem = Anchorer.describe(e);
        if (!closed && !reported.equals(setupProblem)) {
          reported = setupProblem;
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
      Deployment.requireChain(chainId, plan.chainId);
      holdToAnchors(chain, chainId);
    } catch (ChainUnavailable e) {
      throw new AnchorFailed(e);
    }
    List<AnchorTarget> targets = ledger.trust().anchors();
    // A forgotten --rpc must not put anchors that prove nothing into new receipts.
    if (WellKnownAccounts.isLocal(chainId)
        && targets.stream().anyMatch(target -> !WellKnownAccounts.isLocal(target.chainId()))) {
      throw new AnchorFailed("the log has moved on from the local chain; give --rpc for its chain");
    }
    return Deployment.newest(targets, chainId, plan.account.address())
        .orElseGet(
            () -> {
              AnchorTarget deployed =
                  Deployment.ensure(plan.rpc, plan.account, plan.settings, chainId, List.of())
                      .target();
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

  /** Asks only the database, so it answers during an outage of the chain. */
  public Health health() {
    Anchorer connected = anchorer;
    if (connected == null) {
      return new Health(new Anchors(jdbi).latest(), Optional.empty(), Optional.of(setupProblem));
    }
    Anchorer.Status status = connected.status();
    return new Health(status.latest(), status.balance(), status.problem());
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
