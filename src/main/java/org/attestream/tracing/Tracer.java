package org.attestream.tracing;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.attestream.api.RecordSummary;
import org.attestream.api.TraceResult;
import org.attestream.distribution.Feeds;
import org.attestream.distribution.Marks;
import org.attestream.distribution.Recipes;
import org.attestream.evidence.Custody;
import org.attestream.fingerprint.Candidate;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Trace;
import org.attestream.ledger.FeedHistory;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Paging;
import org.attestream.ledger.Records;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Address;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.Malformed;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.rules.Marking;
import org.attestream.rules.Rules;
import org.attestream.rules.Succession;
import org.jspecify.annotations.Nullable;

/**
 * Finds whose copy leaked. A key is a candidate only for the datasets whose signed copies it
 * marked.
 */
public final class Tracer {
  private static final int MAX_RECEIPTS = 400;
  private static final int FILES_SHOWN = 10;

  private final Ledger ledger;
  private final Feeds feeds;
  private final Recipes recipes;
  private final Records records;
  private final FeedHistory history;
  private final PayloadStore payloads;
  private final Function<RecordId, Receipt> receipts;

  public Tracer(
      Ledger ledger,
      Feeds feeds,
      Recipes recipes,
      Records records,
      FeedHistory history,
      PayloadStore payloads,
      Function<RecordId, Receipt> receipts) {
    this.ledger = ledger;
    this.feeds = feeds;
    this.recipes = recipes;
    this.records = records;
    this.history = history;
    this.payloads = payloads;
    this.receipts = receipts;
  }

  /** A trace, and the delivery whose file the leak is, byte for byte, if there is one. */
  record Found(FeedTrace trace, @Nullable RecordSummary identical) {}

  public TraceResult trace(FeedName feed, String name, InputStream content, double bound)
      throws IOException {
    Trace.checkBound(bound);
    // An unknown feed is refused before the upload is read.
    ledger.read(state -> Rules.feed(state, feed));
    try (StagedFile file = payloads.stage(content::transferTo)) {
      return result(feed, find(feed, new Leak(name, file.path()), file.hash(), bound));
    }
  }

  Found find(FeedName feed, Leak leak, Hash leakHash, double bound) throws IOException {
    RecordSummary identical =
        records
            .list(new Records.Filter(leakHash, Kind.DELIVERY, feed), null, new Paging(null, 1))
            .items()
            .stream()
            .findFirst()
            .orElse(null);
    List<Entry> datasets = history.datasets(feed);
    if (identical != null) {
      // The hash names the dataset. It does not accuse: tiny copies can be equal by chance.
      Hash content = recipes.master(ledger.entry(requireNonNull(identical.link()))).hash();
      datasets =
          datasets.stream().filter(one -> recipes.master(one).hash().equals(content)).toList();
    }
    return new Found(FeedTrace.of(periods(feed, datasets), leak, bound), identical);
  }

  /** One for each of the settings that these datasets were published under, and never none. */
  private List<FeedTrace.Period> periods(FeedName feed, List<Entry> datasets) throws IOException {
    List<Marking> markings = ledger.read(state -> state.markings(feed));
    Map<RecordId, List<Entry>> bySettings = new TreeMap<>();
    for (Entry dataset : datasets) {
      RecordId record = Marking.inForce(markings, dataset.id()).orElseThrow().record();
      bySettings.computeIfAbsent(record, unused -> new ArrayList<>()).add(dataset);
    }
    if (datasets.isEmpty()) {
      bySettings.put(feeds.marks().current(feed).record(), List.of());
    }
    List<FeedHistory.Received> received = history.received(feed);
    List<FeedTrace.Period> periods = new ArrayList<>();
    for (Map.Entry<RecordId, List<Entry>> period : bySettings.entrySet()) {
      RecordId record = period.getKey();
      Marks.Settings settings = feeds.marks().at(record);
      periods.add(
          new FeedTrace.Period(
              record,
              settings.mark().fingerprint(),
              new MarkedFiles(recipes, period.getValue()),
              received.stream().map(one -> mark(feed, settings, one)).toList()));
    }
    return periods;
  }

  /** A key is scored, and counts as a test, only if a master that it received matches the leak. */
  private StreamMark mark(FeedName feed, Marks.Settings settings, FeedHistory.Received received) {
    StreamKey stream = new StreamKey(feed, received.consumer());
    return new StreamMark(
        stream,
        settings.record(),
        received.epoch(),
        new Candidate(
            received.consumer() + " " + settings.record() + " " + received.epoch(),
            feeds.marks().key(stream, settings, received.epoch()),
            file -> Arrays.binarySearch(received.datasets(), FileIds.dataset(file)) >= 0));
  }

  /** All the moves of the party that has or had this address, oldest first. */
  List<Succession> moves(Address consumer) {
    return ledger.read(
        state ->
            state.addresses(state.current(consumer)).stream()
                .flatMap(address -> state.moveTo(address).stream())
                .sorted(Comparator.comparing(Succession::record))
                .toList());
  }

  /** Who else could have made or held the accused copies. */
  private List<String> caveats(FeedTrace trace) {
    Set<String> caveats = new LinkedHashSet<>();
    for (Trace.Ranked key : trace.accusedKeys()) {
      StreamMark mark = trace.mark(key.candidate());
      Address consumer = mark.stream().consumer();
      if (!ledger.read(state -> KeyRotation.isLatestEpoch(state, mark))) {
        caveats.add(
            "The leak carries a key of "
                + consumer
                + " that has since been replaced. If an evidence bundle revealed that key, any of"
                + " its readers could have made this file.");
      }
      caveats.addAll(Custody.caveats(moves(consumer)));
    }
    return List.copyOf(caveats);
  }

  private boolean isMarked(FeedName feed, RecordSummary delivery) {
    return feeds
        .marks()
        .of(feed, requireNonNull(delivery.link()))
        .mark()
        .fingerprint()
        .copiesDiffer();
  }

  /** Names the files of folders that matched, those with the most matches first. */
  private List<String> matchedFiles(Trace trace) throws IOException {
    List<Long> files =
        trace.matched().masters().stream().filter(FileIds::isInFolder).distinct().toList();
    List<String> names = new ArrayList<>();
    for (long file : files.subList(0, Math.min(FILES_SHOWN, files.size()))) {
      RecordId dataset = new RecordId(FileIds.dataset(file));
      String path = recipes.folder(dataset).manifest().path(FileIds.place(file));
      names.add(Malformed.quote(path) + " of dataset " + dataset);
    }
    int more = files.size() - names.size();
    return files.isEmpty()
        ? List.of()
        : List.of(
            "Files that match: "
                + String.join(", ", names)
                + (more > 0 ? " and " + more + " more." : "."));
  }

  private TraceResult result(FeedName feed, Found found) throws IOException {
    Trace trace = found.trace.byAddress();
    RecordSummary identical = found.identical;
    List<Address> accused = trace.accused().stream().map(Address::parse).toList();
    List<TraceResult.Suspect> ranking = new ArrayList<>();
    List<JsonNode> evidence = new ArrayList<>();
    for (Trace.Ranked ranked : trace.ranking()) {
      Address consumer = Address.parse(ranked.candidate());
      List<RecordId> deliveries = history.deliveries(FileIds.datasets(ranked.masters()), consumer);
      ranking.add(
          new TraceResult.Suspect(consumer, ranked.score(), ranked.log10Chance(), deliveries));
      if (accused.contains(consumer)) {
        deliveries.stream()
            .limit(MAX_RECEIPTS)
            .forEach(id -> evidence.add(receipts.apply(id).toJson()));
      }
    }
    List<String> notes = new ArrayList<>(trace.notes());
    if (identical != null && isMarked(feed, identical)) {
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
    notes.addAll(matchedFiles(trace));
    notes.addAll(caveats(found.trace));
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
            FileIds.datasets(matched.masters()).stream().map(RecordId::new).toList()),
        trace.verdict(UnaryOperator.identity()),
        notes,
        evidence);
  }
}
