package org.attestream.distribution;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.attestream.copies.Copies;
import org.attestream.copies.Copy;
import org.attestream.copies.CopyIndex;
import org.attestream.copies.CopySettings;
import org.attestream.copies.LogFiles;
import org.attestream.copies.internal.Chore;
import org.attestream.copies.internal.FileHolds;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.ledger.Ledger;
import org.attestream.payload.Backend;
import org.attestream.payload.PayloadStore;
import org.attestream.record.Delivery;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.jdbi.v3.core.Jdbi;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds the payload store to the log: it keeps what the log names, leaves to the cache the copies
 * that can be made again, and removes the files that nothing names. Thread-safe.
 */
public final class StoreKeeper {
  private static final Logger LOG = LoggerFactory.getLogger(StoreKeeper.class);
  private static final Duration LIST_EVERY = Duration.ofDays(1);
  private static final String ADOPT = "adopt";
  private static final String ADOPT_INEXACT = "adopt-inexact";

  private final Ledger ledger;
  private final Recipes recipes;
  private final Copies copies;
  private final PayloadStore payloads;
  private final FileHolds holds;
  private final LogFiles log;
  private final OfferTable offers;
  private final Chore naming;
  private final Chore adoption;
  private final Chore listing;
  private volatile boolean stopped;

  public StoreKeeper(
      Jdbi jdbi,
      Ledger ledger,
      Recipes recipes,
      Copies copies,
      PayloadStore payloads,
      CopySettings settings) {
    this.ledger = ledger;
    this.recipes = recipes;
    this.copies = copies;
    this.payloads = payloads;
    this.holds = copies.cache().holds();
    this.log = new LogFiles(jdbi, payloads);
    this.offers = new OfferTable(jdbi);
    this.naming = new Chore(jdbi, "name");
    this.adoption = new Chore(jdbi, settings.cacheInexact() ? ADOPT_INEXACT : ADOPT);
    this.listing = new Chore(jdbi, "list");
  }

  /** After a restore, copies that were missing or could not be made again get another try. */
  public static void adoptAgain(Jdbi jdbi) {
    new Chore(jdbi, ADOPT).save(0);
    new Chore(jdbi, ADOPT_INEXACT).save(0);
  }

  /** Ends the work under way at its next step. */
  void stop() {
    stopped = true;
  }

  private void requireRunning() {
    if (stopped) {
      throw new CancellationException("the server is stopping");
    }
  }

  /** Gives holds to the files of the entries that have none yet. False if some still have none. */
  private synchronized boolean name() throws IOException {
    long size = ledger.checkpoint().head().size();
    if (naming.position() < size) {
      naming.runAlone(
          () -> {
            for (long from = naming.position(); from < size; from += LogFiles.AT_ONCE) {
              long until = Math.min(size, from + LogFiles.AT_ONCE);
              name(log.entries(from, until));
              naming.save(until);
            }
          });
    }
    return naming.position() >= size;
  }

  private void name(List<Entry> entries) throws IOException {
    List<FileHolds.Delivered> files = new ArrayList<>();
    for (Entry entry : entries) {
      requireRunning();
      if (!(entry.body() instanceof Delivery delivery)) {
        if (!log.masters(entry, holds::holdMasters)) {
          throw new IOException(
              "the manifest of dataset %s is missing or damaged, so its files are unknown, and no file is swept; restore it from a backup"
                  .formatted(entry.id()));
        }
      } else if (recipes.source(delivery.statement().preparation()).isFolder()) {
        nameParts(entry);
      } else {
        files.add(new FileHolds.Delivered(delivery.statement().sealedHash(), entry.id()));
      }
    }
    holds.holdDelivered(files);
  }

  /** A copy whose index is in the cache, or was, can all be made again, and needs no holds. */
  private void nameParts(Entry delivery) throws IOException {
    Copy copy = recipes.of(delivery);
    Hash index = CopyIndex.name(copy.recipe().sealKey());
    if (copies.cache().has(index)) {
      return;
    }
    Optional<List<Hash>> files = copies.fileNames(copy);
    if (files.isPresent() || copies.keepsParts(copy)) {
      holds.holdDelivered(
          files.orElse(List.of(index)).stream()
              .map(name -> new FileHolds.Delivered(name, delivery.id()))
              .toList());
      if (files.isEmpty()) {
        holds.noteMissing(index);
      }
    }
  }

  /** Leaves to the cache the delivered copies that it does not know of, and that can be remade. */
  void adopt() throws IOException {
    // Until then, a copy might be a file of a folder that is further on in the log.
    long size = ledger.checkpoint().head().size();
    if (!name() || adoption.position() >= size) {
      return;
    }
    adoption.runAlone(
        () -> {
          Supplier<List<RecordId>> page =
              () -> holds.deliveries(adoption.position(), size, LogFiles.AT_ONCE);
          for (List<RecordId> next = page.get(); !next.isEmpty(); next = page.get()) {
            for (RecordId delivery : next) {
              requireRunning();
              if (adopt(delivery)) {
                adoption.save(delivery.value() + 1);
              }
            }
            adoption.save(next.get(next.size() - 1).value() + 1);
          }
          adoption.save(size);
        });
  }

  private boolean adopt(RecordId delivery) {
    try {
      return copies.adopt(recipes.of(ledger.entry(delivery)), bytes -> requireRunning());
    } catch (IOException | UnusableFile e) {
      requireRunning();
      LOG.warn(
          "The copy of delivery {} stays outside the cache, as it could not be made again: {}",
          delivery,
          e.toString());
      return false;
    }
  }

  /** Lists the store, if that is due, and removes what nothing has named for the grace period. */
  void sweep() throws IOException {
    listing.runAlone(
        () -> {
          long first = listing.position();
          if (first == 0 && !listing.hasRested(LIST_EVERY)) {
            return;
          }
          // Offers come before the log, so one that becomes a delivery meanwhile is seen in either.
          holdOffers();
          if (!name()) {
            return;
          }
          for (RecordId delivery : holds.deliveriesWithoutIndex()) {
            nameParts(ledger.entry(delivery));
          }
          AtomicLong removed = new AtomicLong();
          for (int section = (int) first; section < Backend.SECTIONS; section++) {
            payloads.list(
                section,
                names -> {
                  requireRunning();
                  ledger.requireWritable();
                  removed.addAndGet(holds.sweep(names));
                });
            listing.save((section + 1) % Backend.SECTIONS);
          }
          holds.forgetExpired();
          if (removed.get() > 0) {
            LOG.info("Removed {} files that nothing names", removed);
          }
        });
  }

  private void holdOffers() throws IOException {
    for (List<OfferTable.Row> page = offers.page(null, LogFiles.AT_ONCE);
        !page.isEmpty();
        page = offers.page(page.get(page.size() - 1).stream(), LogFiles.AT_ONCE)) {
      holds.holdOffered(page.stream().map(OfferTable.Row::sealedHash).toList());
      for (OfferTable.Row offer : page) {
        requireRunning();
        if (recipes.source(offer.preparation()).isFolder()) {
          holds.holdOffered(copies.fileNames(recipes.of(offer)).orElse(List.of()));
        }
      }
    }
  }
}
