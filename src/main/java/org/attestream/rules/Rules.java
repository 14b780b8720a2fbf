package org.attestream.rules;

import java.util.List;
import java.util.Optional;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Credit;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Distribution;
import org.attestream.record.Endorsed;
import org.attestream.record.Feed;
import org.attestream.record.FeedMark;
import org.attestream.record.FeedName;
import org.attestream.record.Genesis;
import org.attestream.record.KeyEpoch;
import org.attestream.record.Move;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Skip;
import org.attestream.record.StreamChange;
import org.attestream.record.Transfer;
import org.attestream.record.Upgrade;
import org.attestream.record.Withdrawal;

/**
 * Applies one entry to the state. Signatures, the hash chain and the clock are the caller's to
 * check. Each rule makes all its checks and returns its writes, so a refusal leaves the state as it
 * was.
 */
public final class Rules {
  private final LogState state;
  private final Address provider;
  private final FeedRules feeds;
  private final StreamRules streams;
  private final DeliveryRules deliveries;
  private final DerivativeRules derivatives;
  private final AccountRules accounts;

  public Rules(LogState state, Address provider) {
    this.state = state;
    this.provider = provider;
    this.feeds = new FeedRules(state, provider);
    this.streams = new StreamRules(state);
    this.deliveries = new DeliveryRules(state, provider);
    this.derivatives = new DerivativeRules(state);
    this.accounts = new AccountRules(state, provider);
  }

  /**
   * Throws a {@link Refusal} if the entry may not stand at this place and time. Its code is {@link
   * Code#UPGRADE_REQUIRED} only if nothing else stands in the way.
   */
  public void apply(RecordId id, long time, Body body) {
    if ((id.value() == 0) != (body instanceof Genesis)) {
      throw new Refusal(
          Code.BAD_LINK,
          "entry 0, and no other, is the genesis: found kind " + body.kind() + " at " + id);
    }
    Effect nonces = useNonce(id, body);
    Effect effect = check(id, time, body);
    if (body.kind().version() > 1 && !(body instanceof Upgrade) && state.upgraded().isEmpty()) {
      throw new Refusal(
          Code.UPGRADE_REQUIRED,
          "an entry of kind "
              + body.kind()
              + " needs version 2 of the protocol, and this log is at version 1; once its auditors"
              + " have updated their tools, the provider can run 'attestream upgrade'");
    }
    effect.andThen(nonces).apply();
  }

  private Effect check(RecordId id, long time, Body body) {
    return switch (body.kind()) {
      case GENESIS, ANCHOR_TARGET -> Effect.NONE;
      case UPGRADE -> upgrade(id);
      case FEED -> feeds.create(id, (Feed) body);
      case FEED_MARK -> feeds.changeMark(id, ((FeedMark) body).feed());
      case PREPARATION, FOLDER -> feeds.prepare(id, (Preparation) body);
      case WITHDRAWAL -> feeds.withdraw(id, (Withdrawal) body);
      case TERMS, TERMS_V2, SUSPENSION, REINSTATEMENT, CLOSURE ->
          streams.change(id, time, (StreamChange) body);
      case KEY_EPOCH -> streams.startEpoch(id, ((KeyEpoch) body).stream());
      case DELIVERY, DELIVERY_V2 -> deliveries.deliver(id, time, (Delivery) body);
      case SKIP -> deliveries.skip(time, ((Skip) body).statement());
      case DERIVATIVE -> derivatives.report(id, time, (Derivative) body);
      case DISTRIBUTION -> derivatives.distribute(id, (Distribution) body);
      case CREDIT -> accounts.credit(id, (Credit) body);
      case MOVE -> accounts.move(id, time, (Move) body);
    };
  }

  /** Nonces come first, so that a retry is known as one whatever has happened since. */
  private Effect useNonce(RecordId id, Body body) {
    if (body instanceof Preparation preparation) {
      return useNonce(id, List.of(provider), preparation.nonce());
    }
    if (body instanceof Move move) {
      return useNonce(id, move.signers(), move.statement().nonce());
    }
    return body instanceof Endorsed endorsed
        ? useNonce(id, endorsed.signers(), endorsed.statement().nonce())
        : Effect.NONE;
  }

  private Effect useNonce(RecordId id, List<Address> signers, Nonce nonce) {
    signers.forEach(signer -> Checks.requireFresh(state, signer, nonce));
    signers.forEach(signer -> Checks.requireNotRetired(state, signer));
    return () -> signers.forEach(signer -> state.useNonce(signer, nonce, id));
  }

  private Effect upgrade(RecordId id) {
    Optional<RecordId> earlier = state.upgraded();
    if (earlier.isPresent()) {
      throw Refusal.clash(
          Code.NO_CHANGE,
          "the log is at version 2 already (record " + earlier.get() + ")",
          earlier.get());
    }
    return () -> state.upgrade(id);
  }

  /** Checks a transfer's links without changing the state, as an offer needs before it is kept. */
  public void checkTransfer(Transfer transfer) {
    derivatives.checkTransfer(transfer);
  }

  /** Refuses a nonce that the signer has used. */
  public void requireFresh(Address signer, Nonce nonce) {
    Checks.requireFresh(state, signer, nonce);
  }

  /** Refuses an address whose key a move has retired. */
  public static void requireNotRetired(LogState state, Address party) {
    Checks.requireNotRetired(state, party);
  }

  /** The address that now owes whatever a delivery or a distribution was charged. */
  public static Address debtor(LogState state, RecordId charge) {
    return AccountRules.debtor(state, charge);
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
