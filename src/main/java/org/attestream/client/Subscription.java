package org.attestream.client;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.attestream.api.Offer;
import org.attestream.api.dataset.OfferProgress;
import org.attestream.record.FeedName;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * One stream, received into one folder. Unlike {@link PartyClient#fetch}, it holds the provider to
 * the terms last agreed, and keeps other subscriptions out of the folder. Not thread-safe.
 */
public final class Subscription implements Closeable {
  /** Is told what happens, on the calling thread except for a folder's download. */
  public interface Listener extends DownloadProgress {
    /** About once a second while the server is still making the copy. */
    default void preparing(OfferProgress progress) {}

    /** Before the download. Signing for the offer agrees to its terms. */
    default void offered(CheckedOffer offer) {}

    /** After {@link #offered}, before the stream's first consent and whenever it has changed. */
    default void disclosed(Disclosure disclosure) throws IOException {}

    /** A {@link Follower} passed over an offer whose master came in an earlier delivery. */
    default void skipped(Offer offer, RecordId earlier, Receipt skip) {}

    /** An earlier run signed for this offer and did not save it. */
    default void recovering(Offer offer) {}

    @Override
    default void advanced(long bytes, long total) {}
  }

  final PartyClient party;
  final FeedName feed;
  final Path folder;
  final Journal journal;
  final Listener listener;
  private final Receiver receiver;
  private final @Nullable RecordId acceptedTerms;
  private final @Nullable PriceLimit limit;

  /** {@code acceptedTerms} is the record of terms that the consumer has read and agrees to. */
  public Subscription(
      PartyClient party,
      FeedName feed,
      Path folder,
      @Nullable RecordId acceptedTerms,
      Listener listener) {
    this(party, feed, folder, acceptedTerms, null, listener);
  }

  /**
   * The same, and an offer above the limit is {@link Refused} with the code {@code price-limit}.
   */
  public Subscription(
      PartyClient party,
      FeedName feed,
      Path folder,
      @Nullable RecordId acceptedTerms,
      @Nullable PriceLimit limit,
      Listener listener) {
    this.limit = limit;
    this.party = party;
    this.feed = feed;
    this.folder = folder;
    this.acceptedTerms = acceptedTerms;
    this.listener = listener;
    this.journal = party.journal(feed, folder, 0);
    this.receiver = new Receiver(party, folder, journal, listener);
  }

  /**
   * The interrupted delivery if there is one, or else the next dataset.
   *
   * @throws TermsChanged if the offer's terms are not the accepted ones, and differ from those last
   *     signed for or, before any delivery, first shown
   */
  public Fetched fetch() throws IOException {
    Optional<Fetched> recovered = recover();
    return recovered.isPresent() ? recovered.get() : receive(offer());
  }

  CheckedOffer offer() {
    return party.offers.ask(feed, listener::preparing);
  }

  Fetched receive(CheckedOffer checked) throws IOException {
    new AgreedTerms(party, feed).require(checked, journal.state().terms(), acceptedTerms);
    listener.offered(checked);
    if (limit != null) {
      limit.require(checked.terms());
    }
    Disclosure.make(party, checked, folder, listener);
    return receiver.receive(checked);
  }

  Optional<Fetched> recover() throws IOException {
    return receiver.recover(
        listener::recovering,
        offer -> limit == null || limit.allows(party.terms(feed, offer.terms())));
  }

  @Override
  public void close() throws IOException {
    journal.close();
  }
}
