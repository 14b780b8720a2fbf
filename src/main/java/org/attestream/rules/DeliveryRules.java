package org.attestream.rules;

import java.util.Optional;
import org.attestream.record.Address;
import org.attestream.record.Consent;
import org.attestream.record.Decline;
import org.attestream.record.Delivery;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;

/** The rules by which a stream takes its next dataset, or passes over it. */
final class DeliveryRules {
  private final LogState state;
  private final Address provider;

  DeliveryRules(LogState state, Address provider) {
    this.state = state;
    this.provider = provider;
  }

  Effect deliver(RecordId id, long time, Delivery delivery) {
    Consent consent = delivery.statement();
    Checks.requireEqual("the consent names the wrong provider", provider, consent.provider());
    StreamState stream = stream(delivery.stream());
    Fact dataset = pending(stream, consent.preparation());
    Optional<Refusal> refusal = Gate.refusal(stream, time);
    if (refusal.isPresent()) {
      throw refusal.get();
    }
    requireNext(stream, dataset);
    if (!consent.terms().equals(stream.terms())) {
      throw new Refusal(
          Code.STALE_OFFER,
          "these are not the terms in force: expected record %s, found %s; ask for the offer again"
              .formatted(stream.terms(), consent.terms()));
    }
    Checks.requireEqual(
        "the stream's previous delivery is wrong", stream.lastDelivery(), delivery.previous());
    requireBound(consent, time, stream, dataset);
    if (state.upgraded().isPresent() || consent.binding() != null) {
      requireEqualIfOpaque(delivery, dataset);
    }
    Owed owed = new Owed(id, time + stream.window());
    Fact fact =
        new Fact(
            id,
            Kind.DELIVERY,
            consent.consumer(),
            consent.payloadHash(),
            delivery.feed(),
            dataset.id(),
            owed.deadline());
    return () -> {
      state.add(fact, delivery);
      state.put(stream.delivered(dataset.id(), owed));
    };
  }

  /** Nothing is delivered, so the gate has no say. */
  Effect skip(long time, Decline decline) {
    StreamState stream = stream(decline.stream());
    Gate.requireNotClosed(stream);
    Fact dataset = pending(stream, decline.preparation());
    requireNext(stream, dataset);
    Checks.requireEqual(
        "the statement names the wrong hash for dataset " + dataset.id(),
        dataset.payloadHash(),
        decline.payloadHash());
    requireLeaf("preparation", dataset.id(), decline.preparationHash());
    Checks.requireInTime(decline.validity(), time);
    return () -> state.put(stream.withCursor(dataset.id()));
  }

  private StreamState stream(StreamKey key) {
    return state.stream(key).orElseThrow(() -> Gate.unknown(key));
  }

  /** A dataset that the stream has yet to come to. */
  private Fact pending(StreamState stream, RecordId id) {
    Fact dataset = Checks.dataset(state, id, stream.key().feed());
    if (id.compareTo(stream.cursor()) <= 0 || received(stream, id)) {
      throw new Refusal(
          Code.STALE_OFFER,
          "dataset %s was delivered already, or is older than %s; ask for the next one"
              .formatted(id, stream.key()));
    }
    Optional<RecordId> withdrawal = state.cancellation(id);
    if (withdrawal.isPresent()) {
      throw new Refusal(
          Code.STALE_OFFER,
          "dataset %s is withdrawn (record %s); ask for the next one"
              .formatted(id, withdrawal.get()));
    }
    return dataset;
  }

  private void requireNext(StreamState stream, Fact dataset) {
    for (RecordId before = dataset.link();
        before != null && before.compareTo(stream.cursor()) > 0;
        before = state.fact(before).orElseThrow().link()) {
      if (state.cancellation(before).isEmpty() && !received(stream, before)) {
        throw new Refusal(
            Code.BAD_LINK,
            "dataset %s is not the stream's next: dataset %s comes before it"
                .formatted(dataset.id(), before));
      }
    }
  }

  private boolean received(StreamState stream, RecordId dataset) {
    return dataset.compareTo(stream.reached()) <= 0
        && state.addresses(stream.key().consumer()).stream()
            .anyMatch(address -> state.received(address, dataset));
  }

  private void requireBound(Consent consent, long time, StreamState stream, Fact dataset) {
    Consent.Binding binding = consent.binding();
    if (binding != null) {
      requireLeaf("preparation", dataset.id(), binding.preparationHash());
      requireLeaf("terms", stream.terms(), binding.termsHash());
      Checks.requireInTime(binding.validity(), time);
    } else if (stream.needsVersionTwo() || dataset.folder()) {
      throw new Refusal(
          Code.CLIENT_TOO_OLD,
          "a consent of version 1 cannot sign for "
              + (dataset.folder() ? "a folder" : "terms of version 2")
              + "; update your client");
    }
  }

  private void requireLeaf(String what, RecordId id, Hash signed) {
    Checks.requireEqual(
        "the statement was signed for another history's " + what + " " + id,
        state.leaf(id),
        signed);
  }

  private void requireEqualIfOpaque(Delivery delivery, Fact dataset) {
    if (Marking.inForce(state.markings(delivery.feed()), dataset.id()).orElseThrow().opaque()) {
      Checks.requireEqual(
          "an opaque feed's copy differs from its master",
          dataset.payloadHash(),
          delivery.statement().payloadHash());
    }
  }
}
