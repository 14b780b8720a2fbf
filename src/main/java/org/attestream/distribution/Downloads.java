package org.attestream.distribution;

import java.io.IOException;
import java.util.Optional;
import org.attestream.copies.Copies;
import org.attestream.copies.Copy;
import org.attestream.copies.CopyIndex;
import org.attestream.copies.CopyLost;
import org.attestream.copies.SealedFile;
import org.attestream.copies.StoredFolder;
import org.attestream.ledger.Ledger;
import org.attestream.record.Address;
import org.attestream.record.Delivery;
import org.attestream.record.Entry;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides which sealed copies a consumer may download, and reads them. Thread-safe. */
public final class Downloads {
  private static final Logger LOG = LoggerFactory.getLogger(Downloads.class);

  private final Ledger ledger;
  private final Recipes recipes;
  private final Copies copies;
  private final OfferTable offers;

  public Downloads(Jdbi jdbi, Ledger ledger, Recipes recipes, Copies copies) {
    this.ledger = ledger;
    this.recipes = recipes;
    this.copies = copies;
    this.offers = new OfferTable(jdbi);
  }

  /** The copy of one of the consumer's offers. */
  public Download offered(Address consumer, Hash sealedHash) throws IOException {
    OfferTable.Row offer =
        offers
            .bySealedHash(consumer, sealedHash)
            .orElseThrow(() -> OfferTable.unknown(consumer, sealedHash));
    requireNotWithdrawn(offer.preparation());
    return new Download(recipes.of(offer), offer);
  }

  /** The copy of one of the consumer's deliveries, to this address or an earlier one. */
  public Download delivered(Address consumer, RecordId id) throws IOException {
    Entry entry = ledger.entry(id);
    if (entry.body() instanceof Delivery delivery
        && ledger
            .read(state -> state.addresses(consumer))
            .contains(delivery.statement().consumer())) {
      requireNotWithdrawn(delivery.statement().preparation());
      return new Download(recipes.of(entry), null);
    }
    throw new Refusal(
        Code.NOT_OWNER,
        "record "
            + id
            + " is not a delivery to "
            + consumer
            + "; only its own consumer may download a sealed file");
  }

  private void requireNotWithdrawn(RecordId dataset) {
    Optional<RecordId> withdrawal = ledger.read(state -> state.cancellation(dataset));
    if (withdrawal.isPresent()) {
      throw new Refusal(
          Code.DATASET_WITHDRAWN,
          "the provider withdrew dataset %s (record %s), so it cannot be downloaded, and no report of it is owed"
              .formatted(dataset, withdrawal.get()));
    }
  }

  private interface Reader<T> {
    T read() throws IOException;
  }

  /** A copy that the consumer may download. */
  public final class Download {
    private final Copy copy;
    private final OfferTable.@Nullable Row offer;

    private Download(Copy copy, OfferTable.@Nullable Row offer) {
      this.copy = copy;
      this.offer = offer;
    }

    public SealedFile file() throws IOException {
      if (copy.recipe().folder() != null) {
        throw new Refusal(
            Code.CLIENT_TOO_OLD,
            "this dataset is a folder, which comes in parts; update your client");
      }
      return read(() -> copies.file(copy));
    }

    public CopyIndex index() throws IOException {
      folder();
      return read(() -> copies.index(copy));
    }

    public SealedFile part(long part) throws IOException {
      int parts = folder().plan().partCount();
      if (part >= parts) {
        throw new Refusal(Code.NOT_FOUND, "the folder has " + parts + " parts, numbered from 0");
      }
      return read(() -> copies.part(copy, (int) part));
    }

    private StoredFolder folder() {
      StoredFolder folder = copy.recipe().folder();
      if (folder == null) {
        throw new Refusal(
            Code.NOT_FOUND, "this dataset is one file, so it has no manifest and no parts");
      }
      return folder;
    }

    /**
     * An offer that is lost costs nothing: the next request makes another, under a new seal key.
     */
    private <T> T read(Reader<T> reader) throws IOException {
      try {
        return reader.read();
      } catch (CopyLost e) {
        LOG.error("{}", e.getMessage());
        if (offer == null) {
          throw new Refusal(Code.COPY_LOST, String.valueOf(e.getMessage()));
        }
        offers.remove(offer);
        throw OfferTable.unknown(offer.stream().consumer(), offer.sealedHash());
      }
    }
  }
}
