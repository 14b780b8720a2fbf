package org.attestream.anchor;

import java.math.BigInteger;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.attestream.chain.ChainAnchor;
import org.attestream.chain.ChainReader;
import org.attestream.chain.ChainUnavailable;
import org.attestream.chain.JsonRpc;
import org.attestream.chain.WrongContract;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.attestream.record.SigningKey;
import org.attestream.record.TreeHead;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Anchors a log, on an interval and on demand. All its state is in the database, so any server can
 * take up what another began, and a crash at any point loses nothing. Thread-safe.
 */
public final class Anchorer implements AutoCloseable {
  /** {@code isNew} is false if the anchor was mined and recorded before the call. */
  public record Result(Anchor anchor, boolean isNew) {}

  /**
   * @param latest the largest mined anchor on this target
   * @param pending the oldest anchor that waits to be mined
   * @param balance the account's wei when this server last looked
   * @param problem why this server's last attempt failed; empty after a success
   */
  public record Status(
      AnchorTarget target,
      Optional<Anchor> latest,
      Optional<Anchor> pending,
      long unanchoredEntries,
      Optional<BigInteger> balance,
      Optional<String> problem) {}

  private static final Logger LOG = LoggerFactory.getLogger(Anchorer.class);

  /** The advisory lock of the one sender: "anchors" in ASCII. */
  private static final long SENDER_LOCK = 0x616e63686f7273L;

  private final Jdbi jdbi;
  private final AnchorTarget target;
  private final Supplier<TreeHead> committedHead;
  private final @Nullable LongFunction<Hash> rootAt;
  private final Clock clock;
  private final AnchorSettings settings;
  private final ChainReader chain;
  private final Wallet wallet;
  private final Semaphore sending = new Semaphore(1);
  private final ScheduledExecutorService background =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "anchorer");
            thread.setDaemon(true);
            return thread;
          });

  /** The background thread works until this many entries are anchored. */
  private final AtomicLong wanted = new AtomicLong();

  private volatile @Nullable BigInteger balance;
  private volatile @Nullable String problem;
  private volatile Consumer<TreeHead> onAnchorSeen = head -> {};

  /** Does not touch the chain, so a server can start during an outage. */
  public Anchorer(
      Jdbi jdbi,
      URI rpc,
      SigningKey account,
      AnchorTarget target,
      Supplier<TreeHead> committedHead,
      Clock clock,
      AnchorSettings settings) {
    this(jdbi, rpc, account, target, committedHead, null, clock, settings);
  }

  /**
   * With {@code rootAt}, the log's root at an earlier size, it also refuses to anchor a log that
   * forked from the chain's newest anchor, and relearns old anchors that its table has lost.
   */
  public Anchorer(
      Jdbi jdbi,
      URI rpc,
      SigningKey account,
      AnchorTarget target,
      Supplier<TreeHead> committedHead,
      @Nullable LongFunction<Hash> rootAt,
      Clock clock,
      AnchorSettings settings) {
    if (!account.address().equals(target.account())) {
      throw new AnchorFailed(
          "the log is anchored by %s, but the key given is that of %s"
              .formatted(target.account(), account.address()));
    }
    JsonRpc endpoint = new JsonRpc(rpc);
    this.jdbi = jdbi;
    this.target = target;
    this.committedHead = committedHead;
    this.rootAt = rootAt;
    this.clock = clock;
    this.settings = settings;
    this.chain = new ChainReader(endpoint);
    this.wallet = new Wallet(endpoint, account, target.chainId(), settings.feeCap(), clock);
  }

  /** Tells the listener of the chain's newest anchor, each time that it is read. */
  void onAnchorSeen(Consumer<TreeHead> listener) {
    onAnchorSeen = listener;
  }

  /** Anchors whatever is new once in each interval. No failure stops it; see {@link #status}. */
  @SuppressWarnings("FutureReturnValueIgnored") // The tasks catch everything, and end with close().
  public void start(Duration interval) {
    long every = interval.toMillis();
    if (every <= 0) {
      throw new IllegalArgumentException("the anchoring interval must be positive");
    }
    // Counted from the last anchor, so that frequent restarts do not put the next one off.
    long elapsed =
        status().latest().map(anchor -> clock.millis() - anchor.time().toEpochMilli()).orElse(0L);
    long first = Math.max(0, every - Math.max(0, elapsed));
    long recheck = Math.min(every, settings.recheckEvery().toMillis());
    background.scheduleWithFixedDelay(() -> tick(true), first, every, TimeUnit.MILLISECONDS);
    background.scheduleWithFixedDelay(() -> tick(false), 0, recheck, TimeUnit.MILLISECONDS);
  }

  private void tick(boolean due) {
    String before = problem;
    try {
      if (due) {
        wanted.set(committedHead.get().size());
      }
      if (due || before != null || balance == null || hasWork()) {
        step(wanted.get());
        if (hasPending()) {
          step(wanted.get()); // A quick chain has mined it already.
        }
      }
    } catch (RuntimeException | Error e) {
      problem = describe(e);
      if (!describe(e).equals(before) && !background.isShutdown()) {
        LOG.warn("Anchoring failed and will be tried again: {}", problem);
      }
    }
  }

  private boolean hasWork() {
    return read(
        store ->
            !store.unsettled().isEmpty()
                || store.newestOnChain().map(Anchor::size).orElse(0L) < wanted.get());
  }

  private boolean hasPending() {
    return !read(Anchorer::pending).isEmpty();
  }

  /**
   * Waits until a mined anchor covers every entry committed before the call.
   *
   * @throws AnchorFailed if that fails or takes too long; a transaction that was signed stays
   *     pending
   */
  public Result anchorNow() {
    long size = committedHead.get().size();
    if (size == 0) {
      throw new AnchorFailed("the log is empty, so there is nothing to anchor");
    }
    Optional<Hash> before = read(AnchorStore::newestOnChain).map(Anchor::transaction);
    Anchor anchor =
        Backoff.await(settings.waitLimit(), () -> step(size).filter(a -> a.size() >= size))
            .orElseThrow(this::tooSlow);
    return new Result(anchor, !before.equals(Optional.of(anchor.transaction())));
  }

  private AnchorFailed tooSlow() {
    return new AnchorFailed(
        "no anchor was mined within %s s: %s"
            .formatted(
                settings.waitLimit().toSeconds(),
                status()
                    .pending()
                    .map(
                        a ->
                            "transaction "
                                + a.transaction()
                                + " is pending and will be followed up")
                    .orElse("another sender is busy with the chain; try again")));
  }

  /** Asks only the database, so it answers during an outage. */
  public Status status() {
    long size = committedHead.get().size();
    return read(
        store -> {
          Optional<Anchor> latest = store.newestOnChain();
          return new Status(
              target,
              latest,
              pending(store).stream().findFirst(),
              Math.max(0, size - latest.map(Anchor::size).orElse(0L)),
              Optional.ofNullable(balance),
              Optional.ofNullable(problem));
        });
  }

  /** One round as the sender. Returns the newest mined anchor; empty too if another is sending. */
  private Optional<Anchor> step(long size) {
    // Waiting callers hold no connection, so they cannot starve the sender's pool.
    if (!sending.tryAcquire()) {
      return Optional.empty();
    }
    try (Handle handle = jdbi.open()) {
      if (!advisory(handle, "pg_try_advisory_lock")) {
        return Optional.empty();
      }
      try {
        AnchorStore store = new AnchorStore(handle, target);
        advance(store, size);
        problem = null;
        return store.newestOnChain();
      } finally {
        advisory(handle, "pg_advisory_unlock");
      }
    } catch (ChainUnavailable | WrongContract | AnchorFailed e) {
      problem = describe(e);
      throw e instanceof AnchorFailed ? e : new AnchorFailed(e);
    } finally {
      sending.release();
    }
  }

  private void advance(AnchorStore store, long size) {
    requireContract();
    balance = wallet.balance();
    long nonce = wallet.nextNonce();
    Optional<TreeHead> onChain = chain.latest(target).map(ChainAnchor::head);
    onChain.ifPresent(onAnchorSeen);
    long sizeOnChain = onChain.map(TreeHead::size).orElse(0L);
    TreeHead head = committedHead.get();
    if (onChain.isPresent() && !agrees(head, onChain.get()).orElse(true)) {
      throw new AnchorFailed(
          "the chain holds %s, which this database (%s) does not extend; restore the newest backup or export"
              .formatted(onChain.get(), head));
    }
    Reconciler reconciler = new Reconciler(chain, store, target, settings.confirmations());
    reconciler.update(nonce, sizeOnChain);
    reconciler.adopt(sizeOnChain, anchored -> agrees(head, anchored).orElse(false));

    List<Anchor> pending = pending(store);
    pending.forEach(anchor -> resend(store, anchor));
    // One at a time, and only when the chain stood still since its nonce was read.
    long recorded = store.newestOnChain().map(Anchor::size).orElse(0L);
    if (pending.isEmpty()
        && recorded < size
        && recorded <= sizeOnChain
        && sizeOnChain < head.size()
        && wallet.nextNonce() == nonce) {
      SignedTransaction transaction = wallet.sign(AnchorContract.anchor(target, head), nonce);
      store.add(head, transaction);
      wallet.send(transaction);
    }
  }

  /**
   * A reorganisation can remove the deployment too. Its nonce then gives the same address again.
   */
  private void requireContract() {
    try {
      chain.check(target);
    } catch (ChainUnavailable e) {
      if (chain.chainId() == target.chainId()) {
        long nonce = wallet.nextNonce();
        if (Deployment.contractOf(target.account(), nonce).equals(target.contract())) {
          wallet.send(wallet.sign(Deployment.CREATE, nonce));
        }
      }
      throw e;
    }
  }

  /** Whether the log once had the anchored head; empty if there is no way to tell. */
  private Optional<Boolean> agrees(TreeHead head, TreeHead anchored) {
    if (anchored.size() >= head.size()) {
      return Optional.of(anchored.equals(head));
    }
    return Optional.ofNullable(rootAt).map(at -> at.apply(anchored.size()).equals(anchored.root()));
  }

  private void resend(AnchorStore store, Anchor anchor) {
    List<SignedTransaction> sent = store.transactions(anchor);
    if (sent.isEmpty()) {
      return; // Learned from the chain, so there is nothing to send; the next round settles it.
    }
    Optional<SignedTransaction> replacement =
        wallet.replacement(
            AnchorContract.anchor(target, anchor.head()), sent.get(0), settings.replaceAfter());
    replacement.ifPresent(transaction -> store.attach(anchor.id(), transaction));
    wallet.send(replacement.orElse(sent.get(0)));
  }

  private static List<Anchor> pending(AnchorStore store) {
    return store.unsettled().stream().filter(a -> a.state() == Anchor.State.PENDING).toList();
  }

  private <T> T read(Function<AnchorStore, T> query) {
    return jdbi.withHandle(handle -> query.apply(new AnchorStore(handle, target)));
  }

  private static boolean advisory(Handle handle, String function) {
    return handle.select("SELECT " + function + "(?)", SENDER_LOCK).mapTo(Boolean.class).one();
  }

  /** Anyone may read the result in the server's health. */
  static String describe(Throwable failure) {
    if (failure instanceof JdbiException) {
      // Its message quotes the statement and its arguments.
      return "the database failed (" + failure.getClass().getSimpleName() + ")";
    }
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }

  /** Stops the background work. A pending anchor is taken up by the next server. */
  @Override
  public void close() {
    background.shutdownNow();
    try {
      if (!background.awaitTermination(10, TimeUnit.SECONDS)) {
        LOG.warn("Anchoring was still busy when the server stopped");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
