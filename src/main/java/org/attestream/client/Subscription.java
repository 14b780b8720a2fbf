package org.attestream.client;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.attestream.api.Offer;
import org.attestream.api.StreamSummary;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.attestream.record.Terms;
import org.jspecify.annotations.Nullable;

/**
 * One stream, received into one folder. Unlike {@link PartyClient#fetch}, it holds the provider to
 * the terms last agreed, and keeps other subscriptions out of the folder. Not thread-safe.
 */
public final class Subscription implements Closeable {
  /** Is told what happens, on the calling thread. */
  public interface Listener extends DownloadProgress {
    /** Before the download. Signing for the offer agrees to its terms. */
    default void offered(CheckedOffer offer) {}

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

  /** {@code acceptedTerms} is the record of terms that the consumer has read and agrees to. */
  public Subscription(
      PartyClient party,
      FeedName feed,
      Path folder,
      @Nullable RecordId acceptedTerms,
      Listener listener) {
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
   * @throws TermsChanged if the offer's terms are neither those last agreed nor the accepted ones
   */
  public Fetched fetch() throws IOException {
    Optional<Fetched> recovered = recover();
    if (recovered.isPresent()) {
      return recovered.get();
    }
    CheckedOffer checked = party.offer(feed);
    requireAgreed(checked);
    listener.offered(checked);
    return receiver.accept(checked.offer(), party.download(checked.offer(), folder, listener));
  }

  Optional<Fetched> recover() throws IOException {
    return receiver.recover(listener::recovering);
  }

  /**
   * The terms agreed are those of the last delivery. The log shows them to a new folder, and the
   * journal to a consumer whose server hides that delivery.
   */
  private void requireAgreed(CheckedOffer checked) throws IOException {
    RecordId offered = checked.offer().terms();
    RecordId remembered = journal.state().terms();
    if (offered.equals(acceptedTerms) || offered.equals(remembered)) {
      return;
    }
    RecordId signed = stream().flatMap(party::lastSignedTerms).orElse(null);
    Optional<Terms> agreed =
        Stream.of(remembered, signed, acceptedTerms)
            .filter(Objects::nonNull)
            .max(Comparator.naturalOrder())
            .map(id -> party.terms(feed, id));
    if (agreed.isPresent() && !agreed.get().equals(checked.terms())) {
      throw new TermsChanged(offered, agreed.get(), checked.terms());
    }
  }

  Optional<StreamSummary> stream() {
    return StreamSupport.stream(party.streams(feed, null).spliterator(), false).findFirst();
  }

  @Override
  public void close() throws IOException {
    journal.close();
  }
}
