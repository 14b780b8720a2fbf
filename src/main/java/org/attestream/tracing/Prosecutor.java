package org.attestream.tracing;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Function;
import javax.crypto.CipherInputStream;
import org.attestream.distribution.Feeds;
import org.attestream.evidence.BundleWriter;
import org.attestream.evidence.Rerun;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Trace;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Records;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Address;
import org.attestream.record.Delivery;
import org.attestream.record.FeedName;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.attestream.rules.Rules;
import org.jspecify.annotations.Nullable;

/** Puts together the evidence against those whom a trace accuses. Thread-safe. */
public final class Prosecutor {
  /** A row that repeats daily matches every dataset, and a few of them make the case. */
  private static final int FEW_DATASETS = 16;

  private final Tracer tracer;
  private final Ledger ledger;
  private final Feeds feeds;
  private final Records records;
  private final PayloadStore payloads;
  private final Function<RecordId, Receipt> receipts;

  public Prosecutor(
      Tracer tracer,
      Ledger ledger,
      Feeds feeds,
      Records records,
      PayloadStore payloads,
      Function<RecordId, Receipt> receipts) {
    this.tracer = tracer;
    this.ledger = ledger;
    this.feeds = feeds;
    this.records = records;
    this.payloads = payloads;
    this.receipts = receipts;
  }

  /** Traces the leak and writes the bundle, for all the accused or for {@code only} one of them. */
  public StagedFile bundle(
      FeedName feed, String name, InputStream content, double bound, @Nullable Address only)
      throws IOException {
    Trace.checkBound(bound);
    Fingerprint fingerprint = feeds.mark(feed).fingerprint();
    try (StagedFile file = payloads.stage(content::transferTo)) {
      Leak leak = new Leak(name, file.path());
      Trace trace = tracer.find(feed, leak, file.hash(), bound).trace();
      RecordId created = ledger.read(state -> Rules.feed(state, feed)).created();
      BundleWriter bundle = new BundleWriter(receipts.apply(created), leak, file.hash());
      int candidates = trace.ranking().size();
      for (Trace.Ranked ranked : trace.ranking()) {
        Address consumer = Address.parse(ranked.candidate());
        if (trace.accused().contains(ranked.candidate())
            && (only == null || only.equals(consumer))) {
          accuse(
              bundle,
              fingerprint,
              new StreamKey(feed, consumer),
              ranked.masters(),
              leak,
              bound / candidates);
        }
      }
      if (bundle.isEmpty()) {
        throw new Refusal(
            Code.NOBODY_ACCUSED,
            "the trace does not accuse "
                + (only == null ? "anyone" : only)
                + ", so there is no evidence to hand over");
      }
      return payloads.stage(out -> bundle.write(bound, candidates, out));
    }
  }

  private void accuse(
      BundleWriter bundle,
      Fingerprint fingerprint,
      StreamKey stream,
      List<Long> matched,
      Leak leak,
      double bound)
      throws IOException {
    MarkKey key = feeds.markKey(stream);
    for (long most : new long[] {FEW_DATASETS, Long.MAX_VALUE}) {
      List<BundleWriter.Exhibit> exhibits =
          records.deliveries(matched.stream().limit(most).toList(), stream.consumer()).stream()
              .map(this::exhibit)
              .toList();
      Rerun rerun =
          Rerun.of(
              fingerprint,
              exhibits.stream().map(BundleWriter.Exhibit::master).toList(),
              key,
              leak,
              bound);
      if (rerun.accuses()) {
        bundle.accuse(stream.consumer(), key, rerun, exhibits);
        return;
      }
    }
    throw new Refusal(
        Code.NOBODY_ACCUSED,
        "the score of "
            + stream.consumer()
            + " is too close to the threshold to hold on its own datasets alone, so a third party"
            + " could not confirm it; find more of the leak, or ask for the evidence against"
            + " another consumer");
  }

  private BundleWriter.Exhibit exhibit(RecordId id) {
    Receipt receipt = receipts.apply(id);
    Delivery delivery = (Delivery) receipt.entry().body();
    Receipt preparation = receipts.apply(delivery.statement().preparation());
    return new BundleWriter.Exhibit(
        preparation,
        feeds.master(preparation.entry()),
        receipt,
        () ->
            new CipherInputStream(
                new BufferedInputStream(
                    payloads.file(delivery.statement().sealedHash()).open(), 1 << 16),
                delivery.key().cipher()));
  }
}
