package org.attestream.http;

import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Set;
import org.attestream.anchor.LogAnchoring;
import org.attestream.copies.CopyCache;
import org.attestream.distribution.LargeOffers;
import org.attestream.ledger.Ledger;
import org.attestream.rules.Code;
import org.attestream.rules.Gate;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.JdbiException;

/** One server's Prometheus metrics. Gauges are read only when scraped. Thread-safe. */
public final class Metrics {
  public static final String CONTENT_TYPE = PrometheusTextFormatWriter.CONTENT_TYPE;
  public static final String ADMIT = Gate.ADMIT;
  private static final Set<String> DECISIONS =
      Set.of(
          ADMIT,
          Code.REPORT_OWED.toString(),
          Code.WINDOW_MISSED.toString(),
          Code.STREAM_SUSPENDED.toString(),
          Code.STREAM_CLOSED.toString(),
          Code.UNKNOWN_STREAM.toString());
  private static final double NANOS_IN_A_SECOND = 1e9;
  private static final double WEI_IN_AN_ETHER = 1e18;

  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Counter decisions =
      Counter.builder()
          .name("attestream_gate_decisions_total")
          .help("Deliveries that the gate admitted, and offers and consents that it refused")
          .labelNames("decision")
          .withoutExemplars()
          .register(registry);
  private final Ledger ledger;
  private final LogAnchoring anchoring;
  private final CopyCache cache;
  private final LargeOffers offers;

  public Metrics(Ledger ledger, LogAnchoring anchoring, CopyCache cache, LargeOffers offers) {
    this.cache = cache;
    this.offers = offers;
    this.ledger = ledger;
    this.anchoring = anchoring;
    Histogram appends =
        Histogram.builder()
            .name("attestream_append_seconds")
            .help("Time from queueing a write to its commit or refusal")
            .classicOnly()
            .classicUpperBounds(.001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10)
            .withoutExemplars()
            .register(registry);
    ledger.timeAppends(nanos -> appends.observe(nanos / NANOS_IN_A_SECOND));
    DECISIONS.forEach(decisions::initLabelValues);
  }

  /** Counts the outcome of a request for a dataset, if it was the gate's doing. */
  public void outcome(String code) {
    if (DECISIONS.contains(code)) {
      decisions.labelValues(code).inc();
    }
  }

  public byte[] scrape() throws IOException {
    MetricSnapshots.Builder all = MetricSnapshots.builder();
    registry.scrape().forEach(all::metricSnapshot);
    readGauges(all);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(out, all.build());
    return out.toByteArray();
  }

  /** What is unknown is left out, since a zero would be believed. */
  private void readGauges(MetricSnapshots.Builder all) {
    boolean readable = true;
    try {
      ledger.requireWritable();
      long size = ledger.checkpoint().head().size();
      LogAnchoring.Health health = anchoring.health();
      gauge(all, "log_entries", "Entries in the log", (double) size);
      gauge(all, "copy_cache_bytes", "Sealed copies in the cache", (double) cache.size());
      gauge(
          all,
          "copy_cache_limit_bytes",
          "This server's --copy-cache-mb",
          (double) cache.capacity());
      gauge(
          all,
          "queued_offers",
          "Large offers that are queued or being made",
          (double) offers.queued());
      gauge(
          all,
          "unanchored_entries",
          "Entries that no mined anchor covers",
          (double) health.unanchoredEntries(size));
      gauge(
          all,
          "anchoring_failing",
          "1 if this server's last attempt to anchor failed",
          health.problem().isPresent() ? 1 : 0);
      health
          .latest()
          .ifPresent(
              anchor ->
                  gauge(
                      all,
                      "anchor_age_seconds",
                      "Time since the newest anchor's block",
                      Math.max(0, ledger.now() - anchor.time().toEpochMilli()) / 1000.0));
      health
          .balance()
          .ifPresent(
              wei ->
                  gauge(
                      all,
                      "account_balance_ether",
                      "The anchoring account's balance when this server last looked",
                      wei.doubleValue() / WEI_IN_AN_ETHER));
    } catch (Refusal | JdbiException e) {
      readable = false;
    }
    gauge(
        all,
        "database_up",
        "1 if the database takes writes and extends all that was published",
        readable ? 1 : 0);
  }

  private static void gauge(MetricSnapshots.Builder all, String name, String help, double value) {
    all.metricSnapshot(
        GaugeSnapshot.builder()
            .name("attestream_" + name)
            .help(help)
            .dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder().value(value).build())
            .build());
  }
}
