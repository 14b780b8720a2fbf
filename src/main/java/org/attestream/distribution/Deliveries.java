package org.attestream.distribution;

import java.util.Optional;
import org.attestream.ledger.Appended;
import org.attestream.ledger.Ledger;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Endorsement;
import org.attestream.record.RecordId;
import org.attestream.record.Signature;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Jdbi;

/** Takes the consent that releases a sealed copy's key. Thread-safe. */
public final class Deliveries {
  private final Ledger ledger;
  private final Streams streams;
  private final Recipes recipes;
  private final LargeOffers large;
  private final OfferTable offers;

  public Deliveries(Jdbi jdbi, Ledger ledger, Streams streams, Recipes recipes, LargeOffers large) {
    this.ledger = ledger;
    this.streams = streams;
    this.recipes = recipes;
    this.large = large;
    this.offers = new OfferTable(jdbi);
  }

  /** Appends the delivery, and with it the key, if the gate still admits the stream. */
  public Appended consent(Consent consent, Signature signature) {
    Optional<OfferTable.Row> found = offers.bySealedHash(consent.consumer(), consent.sealedHash());
    if (found.isEmpty()) {
      Ledger.requireValid(
          new Endorsement(
              "consumer", consent.consumer(), signature, consent.digest(ledger.domain())));
      return firstReceipt(consent)
          .orElseThrow(() -> OfferTable.unknown(consent.consumer(), consent.sealedHash()));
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
      Appended delivered =
          ledger
              .appendIf(
                  new Delivery(offer.stream().feed(), previous, offer.key(), consent, signature),
                  state -> state.stream(offer.stream()).filter(offer::hasKeyOf).isPresent())
              .or(() -> firstReceipt(consent))
              .orElseThrow(
                  () ->
                      new Refusal(
                          Code.STALE_OFFER,
                          "this offer has been replaced; ask for the offer again"));
      large.delivered(recipes.source(offer.preparation()), offer.key());
      return delivered;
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
}
