package org.attestream.distribution;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.attestream.api.Offer;
import org.attestream.distribution.internal.Permits;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.MarkKey;
import org.attestream.ledger.Appended;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Standings;
import org.attestream.payload.KeptFile;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.SealedCopy;
import org.attestream.record.Address;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Endorsement;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.record.Signature;
import org.attestream.record.StreamKey;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.attestream.rules.StreamState;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Sealed delivery: the offer, the download, and the consent that releases the key. Thread-safe. */
public final class Deliveries {
  /** After this long in the queue for marking, a request reads its stream again. */
  private static final long STALE_AFTER_MILLIS = 1000;

  private final Ledger ledger;

  private final Feeds feeds;
  private final Streams streams;
  private final PayloadStore payloads;
  private final OfferTable offers;
  private final Permits marking;

  public Deliveries(
      Jdbi jdbi,
      Ledger ledger,
      Feeds feeds,
      Streams streams,
      PayloadStore payloads,
      Permits marking) {
    this.ledger = ledger;

    this.feeds = feeds;
    this.streams = streams;
    this.payloads = payloads;
    this.offers = new OfferTable(jdbi);
    this.marking = marking;
  }

  /**
   * The stream's open offer, made now if it has none. Only making one takes a marking permit.
   *
   * @param clientVersion the newest protocol version that the consumer's client understands
   */
  public Offer offer(StreamKey stream, int clientVersion) throws IOException {
    while (true) {
      // Read first: an offer that does not fit the stream as it stood later is stale, not newer.
      Optional<OfferTable.Row> known = offers.of(stream);
      Standings.Standing standing = streams.admit(stream);
      RecordId next = standing.next();
      if (next == null) {
        throw new Refusal(
            Code.NOTHING_NEW,
            "feed "
                + stream.feed()
                + " has no dataset that you have not received; ask again when the next is"
                + " published");
      }
      Feeds.Source source = feeds.source(stream.feed(), next);
      if (clientVersion < 2) {
        requireVersionOne(standing.state(), source);
      }
      Optional<OfferTable.Row> open =
          known.filter(row -> row.preparation().equals(next) && row.hasKeyOf(standing.state()));
      if (open.isEmpty()) {
        open = seal(standing, source, known.orElse(null));
      }
      if (open.isPresent()) {
        OfferTable.Row row = open.get();
        return new Offer(
            stream.feed(),
            ledger.provider(),
            stream.consumer(),
            next,
            standing.state().terms(),
            row.payloadHash(),
            row.sealedHash(),
            source.master().name(),
            row.size(),
            source.settings().mark().type(),
            standing.upgrade());
      }
      // A concurrent request made the offer first, or moved the stream on.
    }
  }

  /** Tells a client of version 1 that it cannot sign for this, before it downloads anything. */
  private void requireVersionOne(StreamState stream, Feeds.Source source) {
    if (stream.needsVersionTwo() || source.folder()) {
      throw new Refusal(
          Code.CLIENT_TOO_OLD,
          (source.folder()
                  ? "the next dataset is a folder"
                  : "the stream's terms have a licence, a first dataset or an end date")
              + ", which needs version 2 of the protocol; update your client. Nothing was signed");
    }
  }

  private Optional<OfferTable.Row> seal(
      Standings.Standing standing, Feeds.Source source, OfferTable.@Nullable Row old)
      throws IOException {
    StreamKey stream = standing.state().key();
    RecordId epoch = standing.state().epoch();
    Fingerprint fingerprint = source.settings().mark().fingerprint();
    MarkKey key = feeds.marks().key(stream, source.settings(), epoch);
    OfferTable.Row row;
    long queued = ledger.now();
    try (Permits.Permit permit = marking.acquire()) {
      if (ledger.now() - queued > STALE_AFTER_MILLIS
          && !(streams.admit(stream).equals(standing)
              && offers.of(stream).equals(Optional.ofNullable(old)))) {
        return Optional.empty();
      }
      try (SealedCopy copy =
          SealedCopy.stage(payloads, out -> fingerprint.writeCopy(source.master(), key, out))) {
        row =
            new OfferTable.Row(
                stream,
                new RecordId(source.master().id()),
                copy.payloadHash(),
                copy.file().hash(),
                copy.file().size(),
                copy.key(),
                epoch);
        if (copy.file().isSmall()) {
          permit.close();
        }
        payloads.keep(copy.file());
      }
    }
    OfferTable.Replaced replaced = offers.replace(old, row);
    if (replaced == OfferTable.Replaced.NO) {
      discard(row);
      return Optional.empty();
    }
    // The stream has left the old offer's dataset or key behind, so nobody can sign for it any
    // more.
    if (old != null && replaced == OfferTable.Replaced.UNDELIVERED) {
      discard(old);
    }
    return Optional.of(row);
  }

  /** The row goes before the file, so no consent can find an offer whose file is gone. */
  void expireOffers(Duration unusedFor) throws IOException {
    for (Optional<OfferTable.Row> offer = offers.expireOne(unusedFor);
        offer.isPresent();
        offer = offers.expireOne(unusedFor)) {
      discard(offer.get());
    }
  }

  /** A file of a few bytes may by chance equal another under the same name, so it stays. */
  private void discard(OfferTable.Row offer) throws IOException {
    if (offer.size() >= Hash.LENGTH) {
      payloads.delete(offer.sealedHash());
    }
  }

  /** The sealed file of one of the consumer's offers. */
  public KeptFile offeredFile(Address consumer, Hash sealedHash) {
    OfferTable.Row offer =
        offers
            .bySealedHash(consumer, sealedHash)
            .orElseThrow(() -> unknownOffer(consumer, sealedHash));
    requireNotWithdrawn(offer.preparation());
    return payloads.file(sealedHash, offer.size());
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

  /** The sealed file of one of the consumer's deliveries, to this address or an earlier one. */
  public KeptFile deliveredFile(Address consumer, RecordId id) throws IOException {
    if (ledger.entry(id).body() instanceof Delivery delivery
        && ledger
            .read(state -> state.addresses(consumer))
            .contains(delivery.statement().consumer())) {
      requireNotWithdrawn(delivery.statement().preparation());
      return payloads.file(delivery.statement().sealedHash());
    }
    throw new Refusal(
        Code.NOT_OWNER,
        "record "
            + id
            + " is not a delivery to "
            + consumer
            + "; only its own consumer may download a sealed file");
  }

  /** Appends the delivery, and with it the key, if the gate still admits the stream. */
  public Appended consent(Consent consent, Signature signature) {
    Optional<OfferTable.Row> found = offers.bySealedHash(consent.consumer(), consent.sealedHash());
    if (found.isEmpty()) {
      Ledger.requireValid(
          new Endorsement(
              "consumer", consent.consumer(), signature, consent.digest(ledger.domain())));
      return firstReceipt(consent)
          .orElseThrow(() -> unknownOffer(consent.consumer(), consent.sealedHash()));
    }
    OfferTable.Row offer = found.get();
    if (!offer.payloadHash().equals(consent.payloadHash())
        || !offer.preparation().equals(consent.preparation())) {
      throw new Refusal(
          Code.BAD_LINK,
          "the consent differs from the offer, which has payload hash "
              + offer.payloadHash()
              + " and preparation "
              + offer.preparation());
    }
    RecordId previous = streams.standing(offer.stream()).state().lastDelivery();
    try {
      // A delivery belongs to the epoch that its stream is in, and traces rely on that.
      return ledger
          .appendIf(
              new Delivery(offer.stream().feed(), previous, offer.key(), consent, signature),
              state -> state.stream(offer.stream()).filter(offer::hasKeyOf).isPresent())
          .or(() -> firstReceipt(consent))
          .orElseThrow(
              () ->
                  new Refusal(
                      Code.STALE_OFFER, "this offer has been replaced; ask for the offer again"));
    } catch (Refusal refusal) {
      streams.suspendIfDue(offer.stream(), refusal);
      throw refusal;
    }
  }

  /** A retry may come after the stream's next offer has replaced the one that it accepts. */
  private Optional<Appended> firstReceipt(Consent consent) {
    return ledger
        .read(state -> state.nonceUse(consent.consumer(), consent.nonce()))
        .filter(
            id ->
                ledger.entry(id).body() instanceof Delivery delivery
                    && delivery.statement().equals(consent))
        .map(id -> new Appended(ledger.receipt(id), false));
  }

  private static Refusal unknownOffer(Address consumer, Hash sealedHash) {
    return new Refusal(
        Code.UNKNOWN_OFFER,
        consumer
            + " has no offer with sealed hash "
            + sealedHash
            + "; an offer is for its own consumer alone, so ask for yours");
  }
}
