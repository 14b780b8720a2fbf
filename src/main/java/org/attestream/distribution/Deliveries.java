package org.attestream.distribution;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.attestream.api.Offer;
import org.attestream.distribution.internal.Permits;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Master;
import org.attestream.ledger.Appended;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Records;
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
  private final Records records;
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
    this.records = new Records(jdbi);
    this.feeds = feeds;
    this.streams = streams;
    this.payloads = payloads;
    this.offers = new OfferTable(jdbi);
    this.marking = marking;
  }

  /** The stream's open offer, made now if it has none. Only making one takes a marking permit. */
  public Offer offer(StreamKey stream) throws IOException {
    while (true) {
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
      Master master = feeds.master(next);
      Optional<OfferTable.Row> known = offers.of(stream);
      Optional<OfferTable.Row> open =
          known.isPresent() && known.get().preparation().compareTo(next) >= 0
              ? known
              : seal(standing.state(), master, known.orElse(null));
      if (open.isPresent() && open.get().preparation().equals(next)) {
        OfferTable.Row row = open.get();
        return new Offer(
            stream.feed(),
            ledger.provider(),
            stream.consumer(),
            next,
            standing.state().terms(),
            row.payloadHash(),
            row.sealedHash(),
            master.name(),
            row.size());
      }
      // A concurrent request made the offer first, or moved the stream on.
    }
  }

  private Optional<OfferTable.Row> seal(
      StreamState state, Master master, OfferTable.@Nullable Row replaced) throws IOException {
    StreamKey stream = state.key();
    Fingerprint fingerprint = feeds.mark(stream.feed()).fingerprint();
    OfferTable.Row row;
    long queued = ledger.now();
    try (Permits.Permit permit = marking.acquire()) {
      if (ledger.now() - queued > STALE_AFTER_MILLIS
          && !(streams.admit(stream).state().equals(state)
              && offers.of(stream).equals(Optional.ofNullable(replaced)))) {
        return Optional.empty();
      }
      try (SealedCopy copy =
          SealedCopy.stage(
              payloads, out -> fingerprint.writeCopy(master, feeds.markKey(stream), out))) {
        row =
            new OfferTable.Row(
                stream,
                new RecordId(master.id()),
                copy.payloadHash(),
                copy.file().hash(),
                copy.file().size(),
                copy.key());
        if (copy.file().isSmall()) {
          permit.close();
        }
        payloads.keep(copy.file());
      }
    }
    if (!offers.put(row)) {
      discard(row);
      return Optional.empty();
    }
    // The stream is past the replaced offer's dataset, so nobody can sign for that one any more.
    if (replaced != null && !delivered(replaced, state)) {
      discard(replaced);
    }
    return Optional.of(row);
  }

  /**
   * Only a delivery or a change of status moves a stream's cursor, which mostly spares the query.
   */
  private boolean delivered(OfferTable.Row offer, StreamState state) {
    RecordId last = state.lastDelivery();
    return (last != null
            && last.compareTo(state.changed()) > 0
            && state.cursor().equals(offer.preparation()))
        || !records
            .deliveries(List.of(offer.preparation().value()), state.key().consumer())
            .isEmpty();
  }

  /** The row goes before the file, so no consent can find an offer whose file is gone. */
  void withdrawOffers(Duration unusedFor) throws IOException {
    for (Optional<OfferTable.Row> offer = offers.withdrawOne(unusedFor);
        offer.isPresent();
        offer = offers.withdrawOne(unusedFor)) {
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
    return payloads.file(
        sealedHash,
        offers
            .bySealedHash(consumer, sealedHash)
            .orElseThrow(() -> unknownOffer(consumer, sealedHash))
            .size());
  }

  /** The sealed file of one of the consumer's deliveries. */
  public KeptFile deliveredFile(Address consumer, RecordId id) throws IOException {
    if (ledger.entry(id).body() instanceof Delivery delivery
        && delivery.statement().consumer().equals(consumer)) {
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
      return ledger.append(
          new Delivery(offer.stream().feed(), previous, offer.key(), consent, signature));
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
