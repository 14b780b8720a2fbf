package org.attestream.distribution;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.Optional;
import org.attestream.api.Offer;
import org.attestream.api.dataset.OfferProgress;
import org.attestream.copies.Copies;
import org.attestream.copies.internal.Permits;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Standings;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.attestream.rules.StreamState;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/** Gives each stream that the gate admits its offer. Thread-safe. */
public final class Offers {
  /** After this long in the queue for marking, a request reads its stream again. */
  private static final long STALE_AFTER_MILLIS = 1000;

  /** How long a client that can be told of progress waits for its offer first. */
  private static final Duration WAIT_BEFORE_PROGRESS = Duration.ofSeconds(1);

  private static final long FIRST_PAUSE_MILLIS = 20;
  private static final long LONGEST_PAUSE_MILLIS = 500;

  /** An offer, or how far it is; exactly one is set. */
  public record Outcome(@Nullable Offer offer, @Nullable OfferProgress progress) {}

  private final Ledger ledger;
  private final Streams streams;
  private final Recipes recipes;
  private final Copies copies;
  private final LargeOffers large;
  private final Permits marking;
  private final OfferTable offers;
  private final OfferMaker maker;

  public Offers(
      Jdbi jdbi,
      Ledger ledger,
      Streams streams,
      Recipes recipes,
      Copies copies,
      LargeOffers large,
      Permits marking) {
    this.ledger = ledger;
    this.streams = streams;
    this.recipes = recipes;
    this.copies = copies;
    this.large = large;
    this.marking = marking;
    this.offers = new OfferTable(jdbi);
    this.maker = new OfferMaker(offers, recipes, copies);
  }

  /**
   * The stream's open offer, made now if it has none. A client of version 1 knows no other answer,
   * so it waits until the offer is ready.
   *
   * @param clientVersion the newest protocol version that the consumer's client understands
   */
  public Outcome offer(StreamKey stream, int clientVersion) throws IOException {
    long start = System.nanoTime();
    for (long pause = FIRST_PAUSE_MILLIS;
        ;
        pause = Math.min(pause + pause / 2, LONGEST_PAUSE_MILLIS)) {
      // Read first: an offer that does not fit the stream as it stood later is stale, not newer.
      Optional<OfferTable.Row> known = offers.of(stream);
      Standings.Standing standing = streams.admit(stream);
      Recipes.Source source = recipes.source(next(standing));
      if (clientVersion < 2) {
        requireVersionOne(standing.state(), source);
      }
      Optional<OfferTable.Row> open = known.filter(row -> row.fits(standing));
      if (open.isEmpty() && !source.isLarge()) {
        open = makeNow(standing, known);
      }
      if (open.isPresent()) {
        return new Outcome(offer(open.get(), standing, source), null);
      }
      // Otherwise a small one was made first by a concurrent request, or the stream has moved on.
      if (source.isLarge()) {
        OfferProgress progress = large.request(stream, source);
        if (clientVersion >= 2 && System.nanoTime() - start > WAIT_BEFORE_PROGRESS.toNanos()) {
          return new Outcome(null, progress);
        }
        sleep(pause);
      }
    }
  }

  private static RecordId next(Standings.Standing standing) {
    RecordId next = standing.next();
    if (next == null) {
      throw new Refusal(
          Code.NOTHING_NEW,
          "feed "
              + standing.state().key().feed()
              + " has no dataset that you have not received; ask again when the next is published");
    }
    return next;
  }

  /** Tells a client of version 1 that it cannot sign for this, before it downloads anything. */
  private static void requireVersionOne(StreamState stream, Recipes.Source source) {
    if (stream.needsVersionTwo() || source.isFolder()) {
      throw new Refusal(
          Code.CLIENT_TOO_OLD,
          (source.isFolder()
                  ? "the next dataset is a folder"
                  : "the stream's terms have a licence, a first dataset or an end date")
              + ", which needs version 2 of the protocol; update your client. Nothing was signed");
    }
  }

  private Optional<OfferTable.Row> makeNow(
      Standings.Standing standing, Optional<OfferTable.Row> old) throws IOException {
    StreamKey stream = standing.state().key();
    long queued = ledger.now();
    try (Permits.Permit permit = marking.acquire()) {
      if (ledger.now() - queued > STALE_AFTER_MILLIS
          && !(streams.admit(stream).equals(standing) && offers.of(stream).equals(old))) {
        return Optional.empty();
      }
      return maker.make(standing, old.orElse(null), recipe -> copies.makeFile(recipe, permit));
    }
  }

  private Offer offer(OfferTable.Row row, Standings.Standing standing, Recipes.Source source) {
    return new Offer(
        row.stream().feed(),
        ledger.provider(),
        row.stream().consumer(),
        row.preparation(),
        standing.state().terms(),
        row.payloadHash(),
        row.sealedHash(),
        source.dataset().name(),
        row.size(),
        source.settings().mark().type(),
        standing.upgrade(),
        source.dataset().files());
  }

  private static void sleep(long millis) throws InterruptedIOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("stopped while waiting for an offer");
    }
  }

  /** The row goes before the files, so no consent can find an offer whose files are gone. */
  void expire(Duration unusedFor) throws IOException {
    for (Optional<OfferTable.Row> offer = offers.expireOne(unusedFor);
        offer.isPresent();
        offer = offers.expireOne(unusedFor)) {
      maker.discard(offer.get());
    }
  }
}
