package org.attestream.distribution;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import org.attestream.copies.Copies;
import org.attestream.copies.Copy;
import org.attestream.copies.Recipe;
import org.attestream.copies.StoredFolder;
import org.attestream.fingerprint.Master;
import org.attestream.ledger.FeedHistory;
import org.attestream.ledger.Ledger;
import org.attestream.payload.PayloadStore;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Entry;
import org.attestream.record.Manifest;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.SealKey;
import org.attestream.record.StreamKey;

/** Finds what a stream's copy of a dataset is made from. Thread-safe. */
public final class Recipes {
  private static final int MOST_DATASETS = 10_000;

  /** An open folder takes about 16 bytes of heap for each file. */
  private static final int MOST_FOLDER_FILES = 2 * Manifest.MAX_FILES;

  /** A dataset, with the mark settings under which it was published. */
  record Source(Entry entry, Marks.Settings settings) {
    Preparation dataset() {
      return (Preparation) entry.body();
    }

    boolean isFolder() {
      return dataset().files() != null;
    }

    /** Whether its copies are made from the queue, and not within a request. */
    boolean isLarge() {
      return isFolder() || dataset().size() > Copies.SMALL_BYTES;
    }
  }

  private final Ledger ledger;
  private final FeedHistory history;
  private final Marks marks;
  private final PayloadStore payloads;
  private final Cache<RecordId, Source> sources =
      Caffeine.newBuilder().maximumSize(MOST_DATASETS).executor(Runnable::run).build();
  private final Cache<RecordId, StoredFolder> folders =
      Caffeine.newBuilder()
          .maximumWeight(MOST_FOLDER_FILES)
          .weigher((RecordId id, StoredFolder folder) -> folder.manifest().size() + 1000)
          .expireAfterAccess(Duration.ofMinutes(10))
          .executor(Runnable::run)
          .build();

  public Recipes(Ledger ledger, FeedHistory history, Marks marks, PayloadStore payloads) {
    this.history = history;
    this.ledger = ledger;
    this.marks = marks;
    this.payloads = payloads;
  }

  Source source(RecordId dataset) {
    Source known = sources.getIfPresent(dataset);
    if (known != null) {
      return known;
    }
    Entry entry = ledger.entry(dataset);
    return remember(entry, marks.of(((Preparation) entry.body()).feed(), dataset));
  }

  Source remember(Entry preparation, Marks.Settings settings) {
    Source source = new Source(preparation, settings);
    sources.put(preparation.id(), source);
    return source;
  }

  /** The stored master of a preparation entry. That of a folder is its manifest. */
  public Master master(Entry preparation) {
    Preparation dataset = (Preparation) preparation.body();
    return new Master(
        preparation.id().value(),
        dataset.name(),
        dataset.payloadHash(),
        () -> payloads.path(dataset.payloadHash()));
  }

  /** The files of a dataset that is a folder. */
  public StoredFolder folder(RecordId dataset) throws IOException {
    Source source = source(dataset);
    try {
      return folders.get(
          dataset,
          id -> {
            try {
              return StoredFolder.open(payloads, source.entry, source.settings.record());
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  Recipe recipe(StreamKey stream, RecordId dataset, RecordId epoch, SealKey key)
      throws IOException {
    Source source = source(dataset);
    return new Recipe(
        master(source.entry),
        source.isFolder() ? folder(dataset) : null,
        source.settings.mark().fingerprint(),
        marks.key(stream, source.settings, epoch),
        key);
  }

  Copy of(OfferTable.Row offer) throws IOException {
    return new Copy(
        recipe(offer.stream(), offer.preparation(), offer.epoch(), offer.key()),
        offer.payloadHash(),
        offer.sealedHash());
  }

  /** The copy of a delivery entry. */
  public Copy of(Entry entry) throws IOException {
    Delivery delivery = (Delivery) entry.body();
    Consent consent = delivery.statement();
    RecordId epoch = history.epoch(delivery.stream(), entry.id());
    return new Copy(
        recipe(delivery.stream(), consent.preparation(), epoch, delivery.key()),
        consent.payloadHash(),
        consent.sealedHash());
  }
}
