package org.attestream.distribution;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.exceptions.DbSchedulerException;
import com.github.kagkarlsson.scheduler.task.helper.OneTimeTask;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.attestream.internal.io.Parallel;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.StreamKey;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The queue of large offers to make, in PostgreSQL. All servers take from it. A stream has one task
 * at most, which one server runs; if that server's heartbeat stops, another starts it again.
 */
final class OfferQueue implements AutoCloseable {
  static final String MAKE_OFFER = "make-offer";

  private static final Logger LOG = LoggerFactory.getLogger(OfferQueue.class);
  private static final Duration POLL_EVERY = Duration.ofSeconds(1);
  private static final Duration HEARTBEAT = Duration.ofSeconds(3);
  private static final int MISSED_HEARTBEATS = 5;

  /**
   * Tasks run in the order of their times, so those that a consumer waits for are dated earlier.
   */
  private static final Duration HEAD_START = Duration.ofDays(365);

  private final OneTimeTask<Void> offerTask;
  private final OneTimeTask<Void> feedTask;
  private final Scheduler scheduler;

  /** A task that throws is run again. */
  OfferQueue(DataSource database, Consumer<StreamKey> makeOffer, Consumer<FeedName> planFeed) {
    offerTask = task(MAKE_OFFER, id -> makeOffer.accept(stream(id)));
    feedTask = task("plan-feed", id -> planFeed.accept(new FeedName(id)));
    scheduler =
        Scheduler.create(database, offerTask, feedTask)
            .threads(Math.max(2, Parallel.CORES))
            .pollingInterval(POLL_EVERY)
            // Taking no more than there are threads for leaves the rest to the other servers.
            .pollUsingLockAndFetch(0.5, 1)
            .heartbeatInterval(HEARTBEAT)
            .missedHeartbeatsLimit(MISSED_HEARTBEATS)
            .enableImmediateExecution()
            .shutdownMaxWait(Duration.ofSeconds(2))
            .build();
  }

  private static OneTimeTask<Void> task(String name, Consumer<String> work) {
    return Tasks.oneTime(name)
        .onFailure(
            (failed, operations) -> {
              if (failed.getExecution().consecutiveFailures == 0) {
                LOG.warn(
                    "Task {} failed, and will be tried again: {}",
                    failed.getExecution().taskInstance.getTaskAndInstance(),
                    failed.getCause().map(cause -> cause.getClass().getName()).orElse(""));
              }
              operations.reschedule(failed, Instant.now().plus(POLL_EVERY));
            })
        .onDeadExecutionRevive()
        .execute((instance, context) -> work.accept(instance.getId()));
  }

  private static String id(StreamKey stream) {
    return stream.feed() + ":" + stream.consumer();
  }

  private static StreamKey stream(String id) {
    int colon = id.indexOf(':');
    return new StreamKey(
        new FeedName(id.substring(0, colon)), Address.parse(id.substring(colon + 1)));
  }

  void start() {
    scheduler.start();
  }

  /** Tasks under way go on. */
  void pause() {
    scheduler.pause();
  }

  void resume() {
    if (isPaused()) {
      scheduler.resume();
    }
  }

  boolean isPaused() {
    return scheduler.getSchedulerState().isPaused();
  }

  /** For a consumer that waits. */
  void makeNow(StreamKey stream) {
    Instant early = Instant.now().minus(HEAD_START);
    var task = offerTask.instance(id(stream));
    var queued = scheduler.getScheduledExecution(task);
    if (queued.isEmpty()) {
      scheduler.scheduleIfNotExists(task, early);
    } else if (!queued.get().isPicked() && queued.get().getExecutionTime().isAfter(early)) {
      try {
        scheduler.reschedule(task, early);
      } catch (DbSchedulerException e) {
        LOG.debug("The task was taken meanwhile", e);
      }
    }
  }

  void makeAhead(StreamKey stream) {
    scheduler.scheduleIfNotExists(offerTask.instance(id(stream)), Instant.now());
  }

  void plan(FeedName feed) {
    scheduler.scheduleIfNotExists(feedTask.instance(feed.value()), Instant.now());
  }

  @Override
  public void close() {
    scheduler.stop();
  }
}
