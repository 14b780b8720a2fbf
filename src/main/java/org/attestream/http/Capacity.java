package org.attestream.http;

import java.time.Duration;
import org.attestream.ledger.Ledger;

/**
 * How much one server takes on at once. What is past these gets 429.
 *
 * @param requests being worked on or waiting for a permit, each on a thread
 * @param queuedWrites waiting for the next commit
 * @param marking publications and offers being marked
 * @param tracing traces and evidence bundles at work
 * @param waiting requests queued for marking, and as many for tracing
 * @param patience how long one may stay in that queue
 */
public record Capacity(
    int requests, int queuedWrites, int marking, int tracing, int waiting, Duration patience) {
  public static final Capacity DEFAULT =
      new Capacity(
          1024,
          Ledger.DEFAULT_QUEUED_WRITES,
          Math.max(4, 2 * Runtime.getRuntime().availableProcessors()),
          2,
          512,
          Duration.ofSeconds(30));
}
