package org.attestream.client;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.attestream.api.Offer;
import org.attestream.api.Problem;
import org.attestream.api.RecordSummary;
import org.attestream.api.StreamSummary;
import org.attestream.api.Usage;
import org.attestream.api.dataset.DatasetSummary;
import org.attestream.record.Decline;
import org.attestream.record.Delivery;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.Nonce;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Skip;
import org.attestream.record.StreamKey;
import org.attestream.record.Validity;
import org.attestream.rules.Code;
import org.attestream.rules.Gate;
import org.attestream.rules.StreamState;
import org.jspecify.annotations.Nullable;

/** Passes over datasets, and finds those that a stream has received already. */
record Skips(PartyClient party, FeedName feed) {
  Receipt next(@Nullable RecordId expected) {
    if (party.client.version().supported() < 2) {
      throw new Refused(
          Code.UPGRADE_REQUIRED,
          "this server cannot skip a dataset; the provider must update it, and run 'attestream"
              + " upgrade'");
    }
    StreamKey key = new StreamKey(feed, party.address());
    StreamSummary stream =
        party.stream(feed).orElseThrow(() -> new Refused(Problem.of(Gate.unknown(key))));
    RecordId next = stream.next();
    if (expected != null && !expected.equals(next)) {
      return earlierSkip(expected)
          .orElseThrow(
              () ->
                  new Refused(
                      Code.STALE_OFFER,
                      "dataset %s is not your next on %s (%s), so nothing was skipped"
                          .formatted(expected, feed, next == null ? "none is" : next + " is")));
    }
    if (stream.status() == StreamState.Status.CLOSED) {
      throw new Refused(Code.STREAM_CLOSED, key + " is closed; the provider can open it again");
    }
    if (next == null) {
      throw new Refused(Code.NOTHING_NEW, "feed " + feed + " has no dataset for you to skip");
    }
    return skip(party.offers.dataset(feed, next));
  }

  Receipt skip(Entry dataset) {
    Decline decline =
        Decline.of(
            party.address(),
            dataset,
            Validity.from(party.client.now(), Offers.LIFETIME),
            Nonce.random());
    return party.appended(
        party.submit("/v1/skips", decline),
        body -> body instanceof Skip made && made.statement().equals(decline));
  }

  private Optional<Receipt> earlierSkip(RecordId dataset) {
    for (RecordSummary listed : party.records(null, Kind.SKIP, feed)) {
      if (dataset.equals(listed.link())) {
        Receipt receipt = party.receipt(listed.id());
        if (receipt.entry().body() instanceof Skip skip
            && skip.statement().preparation().equals(dataset)
            && party.addresses.holds(skip.statement().stream(), feed)) {
          return Optional.of(receipt);
        }
      }
    }
    return Optional.empty();
  }

  /** The stream's delivery of the same master as the offer's, unless that one was withdrawn. */
  Optional<RecordId> earlierDelivery(Offer offer) {
    Set<RecordId> twins = twins(offer.preparation());
    if (twins.isEmpty()) {
      return Optional.empty();
    }
    Optional<Hash> master = party.offers.dataset(offer).body().payload();
    for (Usage row : party.usage(feed, null)) {
      if (twins.contains(row.preparation())
          && party.receipt(row.delivery()).entry().body() instanceof Delivery delivery
          && party.addresses.holds(delivery.stream(), feed)
          && party
              .receipt(delivery.statement().preparation())
              .entry()
              .body()
              .payload()
              .equals(master)) {
        return Optional.of(row.delivery());
      }
    }
    return Optional.empty();
  }

  /** The other datasets that are listed with the same hash. */
  private Set<RecordId> twins(RecordId id) {
    List<DatasetSummary> all = party.datasetsIfListed(feed);
    return all.stream()
        .filter(dataset -> dataset.id().equals(id))
        .flatMap(own -> all.stream().filter(other -> other.payloadHash().equals(own.payloadHash())))
        .filter(other -> !other.id().equals(id) && other.withdrawal() == null)
        .map(DatasetSummary::id)
        .collect(Collectors.toSet());
  }
}
