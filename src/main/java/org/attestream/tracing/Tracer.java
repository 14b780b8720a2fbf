package org.attestream.tracing;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.attestream.api.RecordSummary;
import org.attestream.api.TraceResult;
import org.attestream.distribution.Feeds;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Master;
import org.attestream.fingerprint.Trace;
import org.attestream.ledger.Paging;
import org.attestream.ledger.Records;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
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

  /** A trace, and the delivery whose file the leak is, byte for byte, if there is one. */
  record Found(Trace trace, @Nullable RecordSummary identical) {}

  public TraceResult trace(FeedName feed, String name, InputStream content, double bound)
      throws IOException {
    Trace.checkBound(bound);
    boolean copiesDiffer = feeds.mark(feed).fingerprint().copiesDiffer();
    try (StagedFile file = payloads.stage(content::transferTo)) {
      Found found = find(feed, new Leak(name, file.path()), file.hash(), bound);
      return result(found.trace, found.identical, copiesDiffer);
    }
  }

  Found find(FeedName feed, Leak leak, Hash leakHash, double bound) throws IOException {
    List<Master> masters = records.datasets(feed).stream().map(feeds::master).toList();
    RecordSummary identical =
        records
            .list(new Records.Filter(leakHash, Kind.DELIVERY, feed), null, new Paging(null, 1))
            .items()
            .stream()
            .findFirst()
            .orElse(null);
    if (identical != null) {
      // The hash names the dataset. It does not accuse: tiny copies can be equal by chance.
      long dataset = requireNonNull(identical.link()).value();
      Hash content =
          masters.stream()
              .filter(master -> master.id() == dataset)
              .findFirst()
              .orElseThrow()
              .hash();
      masters = masters.stream().filter(master -> master.hash().equals(content)).toList();
    }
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
    return new Found(
        feeds.mark(feed).fingerprint().trace(masters, candidates, leak, bound), identical);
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
        trace.verdict(UnaryOperator.identity()),
        notes,
        evidence);
  }
}
