package org.attestream.tracing;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.attestream.api.RecordSummary;
import org.attestream.api.TraceResult;
import org.attestream.distribution.Feeds;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.ledger.Paging;
import org.attestream.ledger.Records;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Kind;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.jspecify.annotations.Nullable;

/** Finds whose copy leaked. Only a consumer that signed for a dataset is a candidate for it. */
public final class Tracer {
  private static final int MAX_RECEIPTS = 400;

  private final Feeds feeds;
  private final Records records;
  private final PayloadStore payloads;
  private final Function<RecordId, Receipt> receipts;

  public Tracer(
      Feeds feeds, Records records, PayloadStore payloads, Function<RecordId, Receipt> receipts) {
    this.feeds = feeds;
    this.records = records;
    this.payloads = payloads;
    this.receipts = receipts;
  }

  public TraceResult trace(FeedName feed, String name, InputStream content, double bound)
      throws IOException {
    Trace.checkBound(bound);
    Fingerprint fingerprint = feeds.mark(feed).fingerprint();
    try (StagedFile file = payloads.stage(content::transferTo)) {
      List<Master> masters = records.datasets(feed).stream().map(feeds::master).toList();
      List<Candidate> candidates = new ArrayList<>();
      records
          .datasetsReceived(feed)
          .forEach(
              (consumer, datasets) ->
                  candidates.add(
                      new Candidate(
                          consumer.toString(),
                          feeds.markKey(new StreamKey(feed, consumer)),
                          dataset -> Arrays.binarySearch(datasets, dataset) >= 0)));
      List<RecordSummary> identical =
          records
              .list(new Records.Filter(file.hash(), Kind.DELIVERY, feed), null, new Paging(null, 1))
              .items();
      Trace trace = fingerprint.trace(masters, candidates, new Leak(name, file.path()), bound);
      return result(
          trace, identical.isEmpty() ? null : identical.get(0), fingerprint.copiesDiffer());
    }
  }

  private TraceResult result(Trace trace, @Nullable RecordSummary identical, boolean copiesDiffer) {
    List<Address> accused = trace.accused().stream().map(Address::parse).toList();
    List<TraceResult.Suspect> ranking = new ArrayList<>();
    List<JsonNode> evidence = new ArrayList<>();
    for (Trace.Ranked ranked : trace.ranking()) {
      Address consumer = Address.parse(ranked.candidate());
      List<RecordId> deliveries = records.deliveries(ranked.masters(), consumer);
      ranking.add(
          new TraceResult.Suspect(consumer, ranked.score(), ranked.log10Chance(), deliveries));
      if (accused.contains(consumer)) {
        deliveries.stream()
            .limit(MAX_RECEIPTS)
            .forEach(id -> evidence.add(receipts.apply(id).toJson()));
      }
    }
    List<String> notes = new ArrayList<>(trace.notes());
    if (identical != null && copiesDiffer) {
      notes.add(
          0,
          "The leak is, byte for byte, the file of delivery "
              + identical.id()
              + " to "
              + identical.holder()
              + "."
              + (accused.contains(identical.holder())
                  ? ""
                  : " But it carries too little of a mark to rule out chance."));
    }
    Trace.Matched matched = trace.matched();
    return new TraceResult(
        accused,
        ranking,
        trace.bound(),
        trace.threshold(),
        identical != null,
        new TraceResult.Matched(
            matched.unit(),
            matched.found(),
            matched.total(),
            matched.masters().stream().map(RecordId::new).toList()),
        verdict(trace),
        notes,
        evidence);
  }

  private static String verdict(Trace trace) {
    if (!trace.accused().isEmpty()) {
      return "The leak comes from the copy of "
          + String.join(" and of ", trace.accused())
          + ". The chance that this names anyone innocent is at most "
          + BigDecimal.valueOf(trace.bound()).stripTrailingZeros().toPlainString()
          + ".";
    }
    return trace.matched().found() == 0
        ? "Nobody is accused: the leak matches no dataset of this feed."
        : "Nobody is accused: the leak matches this feed, but shows no consumer's mark clearly"
            + " enough.";
  }
}
