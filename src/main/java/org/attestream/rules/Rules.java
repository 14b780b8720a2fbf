package org.attestream.rules;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Distribution;
import org.attestream.record.Endorsed;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Genesis;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.StreamChange;
import org.attestream.record.StreamKey;
import org.attestream.record.Transfer;

/**
 * Applies one entry to the state. Signatures, the hash chain and the clock are the caller's to
 * check. Each rule makes all its checks before its first write, so a refusal leaves the state as it
 * was.
 */
public final class Rules {
  private final LogState state;
  private final Address provider;

  public Rules(LogState state, Address provider) {
    this.state = state;
    this.provider = provider;
  }

  /** Throws a {@link Refusal} if the entry may not stand at this place and time. */
  public void apply(RecordId id, long time, Body body) {
    if ((id.value() == 0) != (body instanceof Genesis)) {
      throw new Refusal(
          Code.BAD_LINK,
          "entry 0, and no other, is the genesis: found kind " + body.kind() + " at " + id);
    }
    if (body instanceof Feed feed) {
      create(id, feed);
    } else if (body instanceof StreamChange change) {
      state.put(StreamRules.next(state, id, time, change));
    } else if (body instanceof Preparation preparation) {
      prepare(id, preparation);
    } else if (body instanceof Endorsed endorsed) {
      applyEndorsed(id, time, endorsed);
    }
  }

  private void applyEndorsed(RecordId id, long time, Endorsed body) {
    Nonce nonce = body.statement().nonce();
    body.signers().forEach(signer -> requireFresh(signer, nonce));
    if (body instanceof Delivery delivery) {
      deliver(id, time, delivery);
    } else if (body instanceof Derivative derivative) {
      report(id, time, derivative);
    } else if (body instanceof Distribution distribution) {
      Transfer transfer = distribution.statement();
      checkTransfer(transfer);
      state.add(
          new Fact(
              id,
              Kind.DISTRIBUTION,
              transfer.recipient(),
              transfer.payloadHash(),
              null,
              transfer.derivative(),
              0),
          body);
    }
    body.signers().forEach(signer -> state.useNonce(signer, nonce, id));
  }

  private void create(RecordId id, Feed feed) {
    Optional<FeedState> known = state.feed(feed.name());
    if (known.isPresent()) {
      RecordId created = known.get().created();
      throw Refusal.clash(
          Code.FEED_EXISTS,
          "feed "
              + feed.name()
              + " exists already (record "
              + created
              + ") and its mark cannot change; choose another name",
          created);
    }
    state.put(new FeedState(feed.name(), id, null));
  }

  private void prepare(RecordId id, Preparation preparation) {
    requireFresh(provider, preparation.nonce());
    FeedState feed = feed(state, preparation.feed());
    state.add(
        new Fact(
            id,
            Kind.PREPARATION,
            provider,
            preparation.payloadHash(),
            feed.name(),
            feed.newest(),
            0),
        preparation);
    state.put(new FeedState(feed.name(), feed.created(), id));
    state.useNonce(provider, preparation.nonce(), id);
  }

  private void deliver(RecordId id, long time, Delivery delivery) {
    Consent consent = delivery.statement();
    if (!consent.provider().equals(provider)) {
      throw new Refusal(
          Code.BAD_LINK,
          "the consent names the wrong provider: expected "
              + provider
              + ", found "
              + consent.provider());
    }
    StreamState stream =
        state.stream(delivery.stream()).orElseThrow(() -> Gate.unknown(delivery.stream()));
    Fact dataset = fact(consent.preparation(), Kind.PREPARATION);
    if (!delivery.feed().equals(dataset.feed())) {
      throw new Refusal(
          Code.BAD_LINK,
          "preparation "
              + dataset.id()
              + " is of the wrong feed: expected "
              + delivery.feed()
              + ", found "
              + dataset.feed());
    }
    if (dataset.id().compareTo(stream.cursor()) <= 0) {
      throw new Refusal(
          Code.STALE_OFFER,
          "dataset "
              + dataset.id()
              + " was delivered already, or is older than "
              + stream.key()
              + "; ask for the next one");
    }
    Optional<Refusal> refusal = Gate.refusal(stream, time);
    if (refusal.isPresent()) {
      throw refusal.get();
    }
    if (dataset.link() != null && dataset.link().compareTo(stream.cursor()) > 0) {
      throw new Refusal(
          Code.BAD_LINK,
          "dataset "
              + dataset.id()
              + " is not the stream's next: dataset "
              + dataset.link()
              + " comes before it");
    }
    if (!consent.terms().equals(stream.terms())) {
      throw new Refusal(
          Code.STALE_OFFER,
          "these are not the terms in force: expected record "
              + stream.terms()
              + ", found "
              + consent.terms()
              + "; ask for the offer again");
    }
    if (!Objects.equals(delivery.previous(), stream.lastDelivery())) {
      throw new Refusal(
          Code.BAD_LINK,
          "the stream's previous delivery is wrong: expected "
              + stream.lastDelivery()
              + ", found "
              + delivery.previous());
    }
    Owed owed = new Owed(id, time + stream.window());
    state.add(
        new Fact(
            id,
            Kind.DELIVERY,
            consent.consumer(),
            consent.payloadHash(),
            delivery.feed(),
            dataset.id(),
            owed.deadline()),
        delivery);
    state.put(stream.delivered(dataset.id(), owed));
  }

  private void report(RecordId id, long time, Derivative derivative) {
    Report report = derivative.statement();
    List<Fact> used = new ArrayList<>();
    for (RecordId delivery : report.used()) {
      used.add(owned(delivery, Kind.DELIVERY, report.creator()));
    }
    if (report.parent() != null) {
      Fact parent = fact(report.parent(), Kind.DERIVATIVE);
      if (!parent.holder().equals(report.creator())
          && !state.distributed(parent, report.creator())) {
        throw new Refusal(
            Code.NOT_OWNER,
            "parent "
                + parent.id()
                + " was neither built by "
                + report.creator()
                + " nor distributed to it");
      }
    }
    requireNewWork(report);
    state.add(
        new Fact(
            id, Kind.DERIVATIVE, report.creator(), report.payloadHash(), null, report.parent(), 0),
        derivative);
    for (Fact delivery : used) {
      if (time <= delivery.deadline()) {
        settle(delivery);
      }
    }
  }

  private void requireNewWork(Report report) {
    if (report.payloadHash().equals(Hash.OF_EMPTY_FILE)) {
      throw new Refusal(
          Code.NO_NEW_WORK, "that is the hash of an empty file; report what you built");
    }
    Optional<Fact> held =
        state.firstHolding(report.creator(), report.payloadHash()).flatMap(state::fact);
    if (held.isEmpty()) {
      return;
    }
    RecordId earlier = held.get().id();
    throw held.get().kind() == Kind.DERIVATIVE
        ? Refusal.clash(
            Code.HASH_REUSED,
            "that file was reported already, in record "
                + earlier
                + "; each report needs a file of its own",
            earlier)
        : new Refusal(
            Code.NO_NEW_WORK,
            "that is the file you received in record "
                + earlier
                + "; report what you built from it");
  }

  /** A timely report moves the stream's clock on to the delivery after the reported one. */
  private void settle(Fact delivery) {
    StreamState stream =
        state.stream(new StreamKey(requireNonNull(delivery.feed()), delivery.holder()))
            .orElseThrow();
    if (stream.owed() == null || delivery.id().compareTo(stream.owed().delivery()) < 0) {
      return;
    }
    if (delivery.id().equals(stream.lastDelivery())) {
      state.put(stream.owing(null));
    } else {
      Fact next = state.deliveryAfter(stream.key(), delivery.id());
      state.put(stream.owing(new Owed(next.id(), next.deadline())));
    }
  }

  /** Checks a transfer's links without changing the state, as an offer needs before it is kept. */
  public void checkTransfer(Transfer transfer) {
    Fact derivative = owned(transfer.derivative(), Kind.DERIVATIVE, transfer.creator());
    if (!derivative.payloadHash().equals(transfer.payloadHash())) {
      throw new Refusal(
          Code.BAD_LINK,
          "the transfer names the wrong hash for derivative "
              + derivative.id()
              + ": expected "
              + derivative.payloadHash()
              + ", found "
              + transfer.payloadHash());
    }
  }

  /** Refuses a nonce that the signer has used. */
  public void requireFresh(Address signer, Nonce nonce) {
    Optional<RecordId> use = state.nonceUse(signer, nonce);
    if (use.isPresent()) {
      throw Refusal.clash(
          Code.NONCE_REUSED,
          signer
              + " used this nonce already, in record "
              + use.get()
              + "; sign again with a fresh one",
          use.get());
    }
  }

  private Fact owned(RecordId id, Kind kind, Address party) {
    Fact fact = fact(id, kind);
    if (!fact.holder().equals(party)) {
      throw new Refusal(
          Code.NOT_OWNER, kind + " " + id + " belongs to another party, not to " + party);
    }
    return fact;
  }

  private Fact fact(RecordId id, Kind kind) {
    return state
        .fact(id)
        .filter(fact -> fact.kind() == kind)
        .orElseThrow(
            () ->
                new Refusal(Code.BAD_LINK, "record " + id + " is not a " + kind + " in this log"));
  }

  public static FeedState feed(LogState state, FeedName name) {
    return state
        .feed(name)
        .orElseThrow(
            () ->
                new Refusal(
                    Code.UNKNOWN_FEED,
                    "there is no feed " + name + "; the provider must create it first"));
  }
}
