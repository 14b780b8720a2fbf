package org.attestream.client;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.attestream.api.Offer;
import org.attestream.api.Usage;
import org.attestream.api.dataset.OfferProgress;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.record.Upgrade;
import org.attestream.record.Validity;
import org.attestream.rules.Code;
import org.jspecify.annotations.Nullable;

/** Checks offers against verified receipts, and makes the consents that accept them. */
record Offers(PartyClient party) {
  /** How long the log may take a consent or a skip. */
  static final Duration LIFETIME = Duration.ofMinutes(15);

  /** The server itself waits a little before it says that an offer is not ready. */
  private static final Duration ASK_AGAIN_AFTER = Duration.ofMillis(200);

  private Offer await(FeedName feed, Consumer<OfferProgress> preparing) {
    while (true) {
      Answer answer = party.send(Call.post("/v1/feeds/" + feed + "/offers").slow());
      if (!answer.pending()) {
        return answer.as(Offer.class);
      }
      preparing.accept(answer.as(OfferProgress.class));
      try {
        Thread.sleep(ASK_AGAIN_AFTER.toMillis());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new Unreachable("interrupted while waiting for an offer of " + feed, e);
      }
    }
  }

  CheckedOffer ask(FeedName feed, Consumer<OfferProgress> preparing) {
    Offer offer = await(feed, preparing);
    Untrustworthy.unlessEqual(
        "the offer's provider", party.client.trust().provider(), offer.provider());
    Untrustworthy.unlessEqual("the offer's consumer", party.address(), offer.consumer());
    Untrustworthy.unlessEqual("the offer's feed", feed, offer.feed());
    Entry cited = party.receipt(offer.terms()).entry();
    if (cited.body() instanceof Terms terms && party.addresses.holds(terms.stream(), feed)) {
      return new CheckedOffer(
          offer,
          terms,
          cited.leafHash(),
          upgraded(offer.upgrade()) || offer.files() != null ? dataset(offer) : null);
    }
    throw new Untrustworthy(
        "the offer cites record %s, which is not the terms of %s"
            .formatted(offer.terms(), new StreamKey(feed, party.address())));
  }

  /**
   * Whether the log is at version 2. Once a receipt has shown that, the server cannot take it back.
   *
   * @param claimed the upgrade's record, as the server says
   */
  boolean upgraded(@Nullable RecordId claimed) {
    if (claimed != null && !party.client.sawUpgrade()) {
      Untrustworthy.unless(
          party.receipt(claimed).entry().body() instanceof Upgrade,
          "the server names record " + claimed + " as the log's upgrade, which it is not");
    }
    return party.client.sawUpgrade();
  }

  /** The verified preparation behind an offer. */
  Entry dataset(Offer offer) {
    Entry entry = dataset(offer.feed(), offer.preparation());
    if (isOpaque(offer)) {
      Untrustworthy.unlessEqual(
          "the hash of a copy that is offered as unmarked",
          ((Preparation) entry.body()).payloadHash(),
          offer.payloadHash());
    }
    Untrustworthy.unlessEqual(
        "the offer's number of files",
        count(((Preparation) entry.body()).files()),
        count(offer.files()));
    return entry;
  }

  private static String count(@Nullable Long files) {
    return files == null ? "one file" : "a folder of " + files;
  }

  /** A stream gets each dataset once, so this delivery rules out any other. */
  Optional<Receipt> deliveryOfDataset(Offer offer) {
    for (Usage row : party.usage(offer.feed(), null)) {
      if (row.preparation().equals(offer.preparation())) {
        Receipt receipt = party.lookUp(row.delivery());
        if (receipt.entry().body() instanceof Delivery delivery
            && delivery.statement().preparation().equals(offer.preparation())
            && party.addresses.holds(delivery.stream(), offer.feed())) {
          return Optional.of(receipt);
        }
      }
    }
    return Optional.empty();
  }

  static boolean isOpaque(Offer offer) {
    return "opaque".equals(offer.mark());
  }

  /** The verified preparation that the server names as the stream's next. */
  Entry dataset(FeedName feed, RecordId id) {
    Entry entry;
    try {
      entry = party.receipt(id).entry();
    } catch (Refused e) {
      throw e.is(Code.NOT_OWNER)
          ? new Refused(Code.STALE_OFFER, "dataset " + id + " is no longer your next; ask again")
          : e;
    }
    Untrustworthy.unless(
        entry.body() instanceof Preparation dataset && dataset.feed().equals(feed),
        "the server names record %s as the next dataset of %s, which it is not"
            .formatted(id, feed));
    return entry;
  }

  /** A new consent, dated now. Call it once the sealed file is whole. */
  Journal.Signed consent(CheckedOffer checked, Path sealed) {
    Offer offer = checked.offer();
    Entry dataset = checked.dataset();
    if (dataset == null && party.client.sawUpgrade()) {
      dataset = dataset(offer);
    }
    long now = party.client.now();
    return new Journal.Signed(
        offer,
        Nonce.random().toString(),
        String.valueOf(sealed.getFileName()),
        dataset == null
            ? null
            : new Consent.Binding(
                dataset.leafHash(), checked.termsHash(), Validity.from(now, LIFETIME)),
        now,
        null);
  }

  /** A consent in place of one that has expired, for the same file, dataset and terms. */
  Journal.Signed renewal(Journal.Signed expired) {
    Consent.Binding old = Objects.requireNonNull(expired.binding());
    long now = party.client.now();
    return new Journal.Signed(
        expired.offer(),
        Nonce.random().toString(),
        expired.sealedFile(),
        new Consent.Binding(old.preparationHash(), old.termsHash(), Validity.from(now, LIFETIME)),
        now,
        null);
  }
}
