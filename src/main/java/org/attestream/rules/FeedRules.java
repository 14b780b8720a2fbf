package org.attestream.rules;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.attestream.record.Address;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Kind;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Withdrawal;

/** The rules for feeds and their marks, and for publishing and withdrawing datasets. */
final class FeedRules {
  private final LogState state;
  private final Address provider;

  FeedRules(LogState state, Address provider) {
    this.state = state;
    this.provider = provider;
  }

  Effect create(RecordId id, Feed feed) {
    Optional<FeedState> known = state.feed(feed.name());
    if (known.isPresent()) {
      RecordId created = known.get().created();
      throw Refusal.clash(
          Code.FEED_EXISTS,
          "feed %s exists already (record %s); choose another name, or change its mark with 'feed change'"
              .formatted(feed.name(), created),
          created);
    }
    return () -> {
      state.put(new FeedState(feed.name(), id, null));
      state.mark(new Marking(feed.name(), id, feed.opaque()));
    };
  }

  Effect changeMark(RecordId id, Feed feed) {
    FeedName name = Rules.feed(state, feed.name()).name();
    return () -> state.mark(new Marking(name, id, feed.opaque()));
  }

  Effect prepare(RecordId id, Preparation preparation) {
    FeedState feed = Rules.feed(state, preparation.feed());
    Fact fact =
        new Fact(
            id,
            Kind.PREPARATION,
            provider,
            preparation.payloadHash(),
            feed.name(),
            feed.newest(),
            0,
            preparation.files() != null);
    return () -> {
      state.add(fact, preparation);
      state.put(new FeedState(feed.name(), feed.created(), id));
    };
  }

  Effect withdraw(RecordId id, Withdrawal withdrawal) {
    RecordId dataset = Checks.dataset(state, withdrawal.preparation(), withdrawal.feed()).id();
    Optional<RecordId> earlier = state.cancellation(dataset);
    if (earlier.isPresent()) {
      throw Refusal.clash(
          Code.NO_CHANGE,
          "dataset " + dataset + " is withdrawn already (record " + earlier.get() + ")",
          earlier.get());
    }
    return () -> {
      state.cancel(dataset, id);
      for (StreamState stream : state.streamsOwing(withdrawal.feed())) {
        RecordId owed = requireNonNull(stream.owed()).delivery();
        if (dataset.equals(state.fact(owed).orElseThrow().link())) {
          StreamRules.settleThrough(state, stream, owed);
        }
      }
    };
  }
}
