package org.attestream.distribution;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import javax.sql.DataSource;
import org.attestream.api.Page;
import org.attestream.api.StreamSummary;
import org.attestream.api.dataset.OfferProgress;
import org.attestream.copies.Copies;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Paging;
import org.attestream.ledger.Standings;
import org.attestream.record.FeedName;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.SealKey;
import org.attestream.record.StreamKey;
import org.attestream.rules.Code;
import org.attestream.rules.Gate;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes the offers of folders and large files in the background: those that a consumer waits for,
 * and as many as the cache has room for of those that a stream will want. Thread-safe.
 */
public final class LargeOffers implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LargeOffers.class);
  private static final long REPORT_EVERY_NANOS = Duration.ofMillis(500).toNanos();
  private static final int STREAMS_AT_ONCE = 1000;

  /** A stream that only owes a report will be back. */
  private static final Set<String> WILL_ASK = Set.of(Gate.ADMIT, Code.REPORT_OWED.toString());

  private final Ledger ledger;
  private final Standings standings;
  private final Recipes recipes;
  private final Copies copies;
  private final OfferTable offers;
  private final ProgressTable progress;
  private final OfferMaker maker;
  private final OfferQueue queue;
  private volatile boolean closed;

  public LargeOffers(
      Jdbi jdbi,
      DataSource database,
      Ledger ledger,
      Standings standings,
      Recipes recipes,
      Copies copies) {
    this.ledger = ledger;
    this.standings = standings;
    this.recipes = recipes;
    this.copies = copies;
    this.offers = new OfferTable(jdbi);
    this.progress = new ProgressTable(jdbi);
    this.maker = new OfferMaker(offers, recipes, copies);
    this.queue = new OfferQueue(database, this::make, this::plan);
  }

  /** Starts taking work from the queue. */
  public void start() {
    try {
      workIfWritable();
    } catch (Refusal | JdbiException e) {
      LOG.debug("The queue starts paused", e);
    }
    queue.start();
  }

  /** Leaves the queue to the other servers, and throws, while this one refuses writes. */
  void workIfWritable() {
    try {
      ledger.requireWritable();
    } catch (Refusal | JdbiException e) {
      queue.pause();
      throw e;
    }
    queue.resume();
  }

  /** How many offers wait in the queue or are being made, on all servers. */
  public long queued() {
    return progress.queued();
  }

  /** Has the offer made before any that nobody waits for, and says how far it is. */
  OfferProgress request(StreamKey stream, Recipes.Source source) {
    if (closed) {
      throw new Refusal(Code.UNAVAILABLE, "the server is stopping; try again in a moment");
    }
    if (queue.isPaused()) {
      workIfWritable();
    }
    Preparation dataset = source.dataset();
    long done = progress.want(stream, source.entry().id(), dataset.size());
    queue.makeNow(stream);
    return new OfferProgress(
        stream.feed(), source.entry().id(), dataset.name(), done, dataset.size());
  }

  /** A delivered copy makes room for those that still wait, the stream's own next among them. */
  void delivered(Recipes.Source source, SealKey copy) {
    if (source.isLarge()) {
      optionally(() -> copies.cache().demote(copy));
      anticipate(source);
    }
  }

  /** After a publication. */
  void anticipate(Recipes.Source source) {
    if (source.isLarge()) {
      optionally(() -> queue.plan(source.dataset().feed()));
    }
  }

  /** After a change that may have given the stream another next dataset. */
  void anticipate(StreamKey stream) {
    optionally(
        () ->
            standings.stream(stream)
                .map(Standings.Standing::next)
                .filter(next -> recipes.source(next).isLarge())
                .ifPresent(next -> queue.makeAhead(stream)));
  }

  /**
   * A write that is committed must get its receipt, and an offer can always be made when asked for.
   */
  private static void optionally(Runnable step) {
    try {
      step.run();
    } catch (RuntimeException e) {
      LOG.warn("Copies will not be made ahead: {}", e.getClass().getName());
    }
  }

  /** Those that fetched last come first. */
  private void plan(FeedName feed) {
    List<StreamSummary> waiting = new ArrayList<>();
    String after = null;
    do {
      Page<StreamSummary> page = standings.streams(feed, null, new Paging(after, STREAMS_AT_ONCE));
      page.items().stream()
          .filter(stream -> stream.next() != null && WILL_ASK.contains(stream.gate()))
          .forEach(waiting::add);
      after = page.next();
    } while (after != null);
    waiting.sort(
        Comparator.comparing(
            StreamSummary::lastDelivery, Comparator.nullsLast(Comparator.reverseOrder())));
    long room = room();
    for (StreamSummary summary : waiting) {
      StreamKey stream = new StreamKey(feed, summary.consumer());
      Recipes.Source source = recipes.source(requireNonNull(summary.next()));
      if (source.isLarge()
          && source.dataset().size() <= room
          && !offers.has(stream, source.entry().id())) {
        queue.makeAhead(stream);
        room -= source.dataset().size();
      }
    }
  }

  /** What is left of the cache once every offer that waits for its consumer is in it. */
  private long room() {
    long capacity = copies.cache().capacity();
    return capacity - offers.openBytes(Copies.SMALL_BYTES, capacity) - progress.bytesUnderWay();
  }

  private void make(StreamKey stream) {
    workIfWritable();
    try {
      Optional<OfferTable.Row> old = offers.of(stream);
      Optional<Standings.Standing> standing =
          standings.stream(stream)
              .filter(now -> old.filter(row -> row.fits(now)).isEmpty() && claimRoom(now));
      if (standing.isPresent()) {
        LongConsumer reporter =
            reporter(stream, recipes.source(requireNonNull(standing.get().next())));
        maker.make(standing.get(), old.orElse(null), recipe -> copies.make(recipe, reporter));
      }
      progress.finish(stream);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      if (closed) {
        throw new CancellationException("the server is stopping; another will make the offer");
      }
      progress.fail(stream, refusal(stream, e));
    }
  }

  /** Whether the offer is to be made now. If so, its size counts against the room from here on. */
  private synchronized boolean claimRoom(Standings.Standing standing) {
    RecordId next = standing.next();
    String gate = Gate.decision(standing.state(), ledger.now());
    if (next == null || !WILL_ASK.contains(gate)) {
      return false;
    }
    StreamKey stream = standing.state().key();
    long size = recipes.source(next).dataset().size();
    if (!progress.isWanted(stream, next) && size > room()) {
      return false;
    }
    progress.advance(stream, next, 0, size);
    return true;
  }

  private LongConsumer reporter(StreamKey stream, Recipes.Source source) {
    AtomicLong done = new AtomicLong();
    AtomicLong reported = new AtomicLong(System.nanoTime());
    return bytes -> {
      if (closed) {
        throw new CancellationException();
      }
      long total = done.addAndGet(bytes);
      long last = reported.get();
      long now = System.nanoTime();
      if (now - last > REPORT_EVERY_NANOS && reported.compareAndSet(last, now)) {
        progress.advance(stream, source.entry().id(), total, source.dataset().size());
      }
    };
  }

  private static Refusal refusal(StreamKey stream, Throwable failure) {
    if (failure instanceof Refusal refusal) {
      return refusal;
    }
    if (failure instanceof UnusableFile) {
      return new Refusal(Code.UNUSABLE_FILE, String.valueOf(failure.getMessage()));
    }
    LOG.error(
        "The copy for {} could not be made: {}",
        stream,
        String.valueOf(failure instanceof JdbiException ? failure.getCause() : failure));
    return new Refusal(
        Code.UNAVAILABLE,
        "the server could not make your copy, and its log has the cause; try again later");
  }

  @Override
  public void close() {
    closed = true;
    queue.close();
  }
}
