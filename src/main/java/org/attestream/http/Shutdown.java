package org.attestream.http;

import io.micronaut.runtime.graceful.GracefulShutdownCapable;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stops a server in steps: it says so, takes no more requests, and finishes those under way. */
public final class Shutdown {
  public static final Duration DEFAULT_GRACE = Duration.ofSeconds(30);
  private static final Logger LOG = LoggerFactory.getLogger(Shutdown.class);

  private final Duration notice;
  private final Duration grace;
  private volatile boolean begun;

  /** {@code notice} gives a load balancer time to see that the server is not ready. */
  public Shutdown(Duration notice, Duration grace) {
    this.notice = notice;
    this.grace = grace;
  }

  public boolean hasBegun() {
    return begun;
  }

  void drain(GracefulShutdownCapable server) {
    begun = true;
    try {
      Thread.sleep(notice.toMillis());
      server
          .shutdownGracefully()
          .toCompletableFuture()
          .get(grace.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      LOG.warn("Requests still under way after {} s were cut off", grace.toSeconds());
    } catch (ExecutionException e) {
      LOG.warn("Connections did not close cleanly", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
