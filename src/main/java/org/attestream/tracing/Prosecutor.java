package org.attestream.tracing;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.attestream.distribution.Feeds;
import org.attestream.distribution.Marks;
import org.attestream.distribution.Recipes;
import org.attestream.evidence.BundleWriter;
import org.attestream.evidence.Rerun;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Trace;
import org.attestream.ledger.FeedHistory;
import org.attestream.ledger.Ledger;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Address;
import org.attestream.record.Delivery;
import org.attestream.record.FeedName;
import org.attestream.record.Licence;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Terms;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.attestream.rules.Rules;
import org.attestream.rules.Succession;
import org.jspecify.annotations.Nullable;

/** Puts together the evidence against those whom a trace accuses. Thread-safe. */
public final class Prosecutor {
  /** A row that repeats daily matches every dataset, and a few of them make the case. */
  private static final int FEW_FILES = 16;

  /** Of folders' files; the claim that lists them must stay small. */
  private static final int MOST_FOLDER_FILES = 1024;

  /**
   * A bundle that may now leave the server. The caller closes its file.
   *
   * @param rekeyed the consumers whose streams began a new key epoch for it
   * @param keysInUse those whose revealed key marks later copies too, as the log is not upgraded
   */
  public record Bundle(StagedFile file, List<Address> rekeyed, List<Address> keysInUse) {}

  private final Tracer tracer;
  private final Ledger ledger;
  private final Feeds feeds;
  private final Recipes recipes;
  private final SignedCopies copies;
  private final FeedHistory history;
  private final PayloadStore payloads;
  private final Function<RecordId, Receipt> receipts;
  private final KeyRotation rotation;

  public Prosecutor(
      Tracer tracer,
      Ledger ledger,
      Feeds feeds,
      Recipes recipes,
      SignedCopies copies,
      FeedHistory history,
      PayloadStore payloads,
      Function<RecordId, Receipt> receipts) {
    this.tracer = tracer;
    this.ledger = ledger;
    this.feeds = feeds;
    this.recipes = recipes;
    this.copies = copies;
    this.history = history;
    this.payloads = payloads;
    this.receipts = receipts;
    this.rotation = new KeyRotation(ledger);
  }

  /**
   * Traces the leak and writes the bundle, for all the accused or for {@code only} one of them. It
   * reveals one key of each: the best that holds on its own.
   */
  public Bundle bundle(
      FeedName feed, String name, InputStream content, double bound, @Nullable Address only)
      throws IOException {
    Trace.checkBound(bound);
    RecordId created = ledger.read(state -> Rules.feed(state, feed)).created();
    try (StagedFile file = payloads.stage(content::transferTo)) {
      Leak leak = new Leak(name, file.path());
      FeedTrace trace = tracer.find(feed, leak, file.hash(), bound).trace();
      List<Address> accused =
          trace.byAddress().accused().stream()
              .map(Address::parse)
              .filter(consumer -> only == null || only.equals(consumer))
              .toList();
      if (accused.isEmpty()) {
        throw new Refusal(
            Code.NOBODY_ACCUSED,
            "the trace does not accuse "
                + (only == null ? "anyone" : only)
                + ", so there is no evidence to hand over");
      }
      BundleWriter bundle = new BundleWriter(receipts.apply(created), leak, file.hash());
      List<StreamMark> revealed = new ArrayList<>();
      for (Address consumer : accused) {
        revealed.add(accuse(bundle, trace, consumer, leak));
      }
      boolean rotate = rotation.isPossible();
      StagedFile zip =
          payloads.stage(out -> bundle.write(bound, trace.byKey().ranking().size(), rotate, out));
      return rotate ? retireKeys(zip, revealed) : new Bundle(zip, List.of(), accused);
    }
  }

  private Bundle retireKeys(StagedFile zip, List<StreamMark> revealed) throws IOException {
    List<Address> rekeyed = new ArrayList<>();
    try {
      for (StreamMark mark : revealed) {
        if (rotation.retire(mark)) {
          rekeyed.add(mark.stream().consumer());
        }
      }
    } catch (RuntimeException e) {
      zip.close();
      throw e;
    }
    return new Bundle(zip, rekeyed, List.of());
  }

  /** Returns the key that the bundle now reveals. */
  private StreamMark accuse(BundleWriter bundle, FeedTrace trace, Address consumer, Leak leak)
      throws IOException {
    for (Trace.Ranked key : trace.accusedKeys()) {
      StreamMark mark = trace.mark(key.candidate());
      if (mark.stream().consumer().equals(consumer)) {
        Optional<BundleWriter.Finding> finding = finding(trace.byKey(), mark, key.masters(), leak);
        if (finding.isPresent()) {
          bundle.accuse(finding.get());
          return mark;
        }
      }
    }
    throw new Refusal(
        Code.NOBODY_ACCUSED,
        "the score of "
            + consumer
            + " is too close to the threshold for a third party to confirm, who must allow for"
            + " every delivery in the log and has only this consumer's datasets; find more of the"
            + " leak, accept a higher bound, or ask for the evidence against another consumer");
  }

  /** Empty unless the key passes the test that a verifier will make. */
  private Optional<BundleWriter.Finding> finding(
      Trace trace, StreamMark mark, List<Long> matched, Leak leak) throws IOException {
    Address consumer = mark.stream().consumer();
    Marks.Settings settings = feeds.marks().at(mark.settings());
    MarkKey key = mark.candidate().key();
    List<Long> most =
        Stream.concat(
                matched.stream().filter(file -> !FileIds.isInFolder(file)),
                matched.stream().filter(FileIds::isInFolder).limit(MOST_FOLDER_FILES))
            .toList();
    for (List<Long> files : List.of(matched.stream().limit(FEW_FILES).toList(), most)) {
      List<RecordId> deliveries = history.deliveries(FileIds.datasets(files), consumer);
      List<BundleWriter.Exhibit> exhibits = new ArrayList<>();
      for (RecordId delivery : deliveries) {
        exhibits.add(exhibit(delivery, files));
      }
      Rerun rerun =
          Rerun.of(
              settings.mark().fingerprint(),
              exhibits.stream().flatMap(exhibit -> exhibit.scored().stream()).toList(),
              key,
              leak,
              trace.bound() * Rerun.share(trace.ranking().size(), deliveries));
      if (rerun.accuses()) {
        return Optional.of(
            new BundleWriter.Finding(
                consumer,
                key,
                rerun,
                exhibits,
                settings.original() ? null : receipts.apply(settings.record()),
                tracer.moves(consumer).stream().map(Succession::record).map(receipts).toList()));
      }
    }
    return Optional.empty();
  }

  private BundleWriter.Exhibit exhibit(RecordId id, List<Long> files) throws IOException {
    Receipt receipt = receipts.apply(id);
    Delivery delivery = (Delivery) receipt.entry().body();
    Receipt preparation = receipts.apply(delivery.statement().preparation());
    Receipt terms = receipts.apply(delivery.statement().terms());
    Licence licence = ((Terms) terms.entry().body()).licence();
    List<Integer> places =
        files.stream()
            .filter(
                file ->
                    FileIds.isInFolder(file) && FileIds.dataset(file) == preparation.id().value())
            .map(FileIds::place)
            .distinct()
            .sorted()
            .toList();
    SignedCopies.Contents contents = copies.of(receipt.entry(), places);
    return new BundleWriter.Exhibit(
        preparation,
        recipes.master(preparation.entry()),
        receipt,
        contents.copy(),
        terms,
        licence == null ? null : () -> payloads.file(licence.hash()).open(),
        contents.files());
  }
}
