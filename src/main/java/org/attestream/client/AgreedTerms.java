package org.attestream.client;

import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.attestream.api.StreamSummary;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.jspecify.annotations.Nullable;

/**
 * The terms that a consumer holds the provider to on one stream: the newest that it signed for or
 * accepted, or else the first that it was shown. Showing other terms later agrees to nothing.
 */
record AgreedTerms(PartyClient party, FeedName feed) {
  private String note() {
    return LogNotes.name("terms", new StreamKey(feed, party.address()));
  }

  /** Notes that the stream's terms were shown. Returns whether they are still to be accepted. */
  boolean shown(StreamSummary stream) {
    Optional<RecordId> signed = party.lastSignedTerms(stream);
    LogNotes notes = party.client.notes();
    notes.putIfAbsent(note(), signed.orElse(stream.terms()));
    RecordId agreed = signed.or(() -> notes.id(note())).orElseThrow();
    return !agreed.equals(stream.terms())
        && !same(party.terms(feed, agreed), party.terms(feed, stream.terms()));
  }

  /**
   * The log shows the last delivery's terms to a new folder, and the journal to a consumer whose
   * server hides that delivery.
   */
  void require(CheckedOffer checked, @Nullable RecordId journalled, @Nullable RecordId accepted) {
    RecordId offered = checked.offer().terms();
    LogNotes notes = party.client.notes();
    if (!offered.equals(accepted) && !offered.equals(journalled)) {
      RecordId signed = party.stream(feed).flatMap(party::lastSignedTerms).orElse(null);
      Optional<Terms> agreed =
          Stream.of(journalled, signed, accepted)
              .filter(Objects::nonNull)
              .max(Comparator.naturalOrder())
              .or(() -> notes.id(note()))
              .map(id -> party.terms(feed, id));
      if (agreed.isPresent() && !same(agreed.get(), checked.terms())) {
        throw new TermsChanged(offered, agreed.get(), checked.terms());
      }
    }
    notes.put(note(), offered);
  }

  /** After a move, the same terms may name another of the consumer's addresses. */
  private static boolean same(Terms one, Terms other) {
    return one.toJson().without("consumer").equals(other.toJson().without("consumer"));
  }
}
