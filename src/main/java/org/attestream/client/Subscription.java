package org.attestream.client;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.attestream.api.Offer;
import org.attestream.api.StreamSummary;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.FeedName;
import org.attestream.record.Nonce;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.rules.Code;
import org.jspecify.annotations.Nullable;

/**
 * One stream, received into one folder. Unlike {@link PartyClient#fetch}, it holds the provider to
 * the terms last agreed, and finishes a delivery that a crash interrupted. Not thread-safe.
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

  /** The server gives these only if the log holds no such consent. */
  private static final Set<Code> NEVER_RECORDED =
      Set.of(
          Code.UNKNOWN_OFFER,
          Code.STALE_OFFER,
          Code.BAD_LINK,
          Code.REPORT_OWED,
          Code.WINDOW_MISSED,
          Code.STREAM_SUSPENDED,
          Code.STREAM_CLOSED);

  final PartyClient party;
  final FeedName feed;
  final Path folder;
  final Journal journal;
  final Listener listener;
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
    this.journal =
        new Journal(folder, party.client.trust().logKey(), new StreamKey(feed, party.address()));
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
    Path sealed = party.download(checked.offer(), folder, listener);
    Journal.Signed signed =
        new Journal.Signed(
            checked.offer(), Nonce.random().toString(), String.valueOf(sealed.getFileName()));
    journal.signing(signed);
    return save(signed, send(signed), true);
  }

  /** Sends the same consent again, which returns the first receipt if there was one. */
  Optional<Fetched> recover() throws IOException {
    Journal.Signed signed = journal.exists() ? journal.state().signed() : null;
    if (signed == null) {
      return Optional.empty();
    }
    listener.recovering(signed.offer());
    Receipt receipt;
    try {
      receipt = send(signed);
    } catch (Refused e) {
      if (journal.state().signed() == null) {
        return Optional.empty();
      }
      throw e;
    }
    Path sealed = folder.resolve(signed.sealedFile());
    boolean whole =
        Files.exists(sealed) && SmallFile.sha256(sealed).equals(signed.offer().sealedHash());
    return Optional.of(save(signed, receipt, whole));
  }

  private Receipt send(Journal.Signed signed) throws IOException {
    try {
      return party.consent(signed.offer(), Nonce.parse(signed.nonce()));
    } catch (Refused e) {
      if (NEVER_RECORDED.stream().anyMatch(e::is)) {
        Files.deleteIfExists(folder.resolve(signed.sealedFile()));
        journal.consentSettled();
      }
      throw e;
    } catch (Unreachable e) {
      throw new Unreachable(
          e.getMessage()
              + ". Nothing is lost: the next fetch into "
              + folder
              + " finishes this one",
          e);
    }
  }

  private Fetched save(Journal.Signed signed, Receipt receipt, boolean sealedIsWhole)
      throws IOException {
    Path sealed = folder.resolve(signed.sealedFile());
    if (!sealedIsWhole) {
      Files.deleteIfExists(sealed);
      // The receipt must not depend on the server's willingness to send the file again.
      Path receiptFile = new Inbox(folder).saveReceipt(receipt);
      try {
        sealed = party.download(receipt, folder, listener);
      } catch (Refused e) {
        journal.consentSettled();
        throw new IOException(
            "delivery %s has its receipt in %s, but its file is gone: %s"
                .formatted(receipt.id(), receiptFile, e.getMessage()),
            e);
      }
    }
    Fetched fetched;
    try {
      fetched = party.open(receipt, sealed, signed.offer().name(), folder);
    } catch (Untrustworthy e) {
      // The receipt and the proof of the fault are saved, and trying again would change nothing.
      journal.consentSettled();
      throw e;
    }
    journal.consentSettled();
    return fetched;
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
