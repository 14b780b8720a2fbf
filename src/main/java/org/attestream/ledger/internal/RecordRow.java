package org.attestream.ledger.internal;

import static java.util.Objects.requireNonNull;

import java.util.stream.Collectors;
import org.attestream.record.Body;
import org.attestream.record.Credit;
import org.attestream.record.Derivative;
import org.attestream.record.Distribution;
import org.attestream.record.Entry;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.KeyEpoch;
import org.attestream.record.Licence;
import org.attestream.record.Move;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Skip;
import org.attestream.record.StreamChange;
import org.attestream.record.Terms;
import org.attestream.record.Withdrawal;
import org.attestream.rules.Fact;
import org.jspecify.annotations.Nullable;

/**
 * An entry's row of {@code records}. A key epoch gets no holder, so that its consumer does not
 * learn from its own records that evidence was written.
 *
 * @param fact null unless the entry is a lifecycle record
 */
record RecordRow(Entry entry, @Nullable Fact fact) {
  @Nullable FeedName feed() {
    Body body = entry.body();
    return switch (body.kind()) {
      case FEED, FEED_MARK -> Feed.of(body).name();
      case TERMS, TERMS_V2, SUSPENSION, REINSTATEMENT, CLOSURE ->
          ((StreamChange) body).stream().feed();
      case WITHDRAWAL -> ((Withdrawal) body).feed();
      case SKIP -> ((Skip) body).statement().feed();
      case KEY_EPOCH -> ((KeyEpoch) body).stream().feed();
      case PREPARATION, FOLDER, DELIVERY, DELIVERY_V2 -> requireNonNull(fact).feed();
      case GENESIS, ANCHOR_TARGET, UPGRADE, DERIVATIVE, DISTRIBUTION, CREDIT, MOVE -> null;
    };
  }

  byte @Nullable [] holder() {
    Body body = entry.body();
    return switch (body.kind()) {
      case TERMS, TERMS_V2, SUSPENSION, REINSTATEMENT, CLOSURE ->
          ((StreamChange) body).stream().consumer().bytes();
      case SKIP -> ((Skip) body).statement().consumer().bytes();
      case CREDIT -> ((Credit) body).consumer().bytes();
      case MOVE -> ((Move) body).statement().successor().bytes();
      case PREPARATION, FOLDER, DELIVERY, DELIVERY_V2, DERIVATIVE, DISTRIBUTION ->
          requireNonNull(fact).holder().bytes();
      case GENESIS, ANCHOR_TARGET, UPGRADE, FEED, FEED_MARK, WITHDRAWAL, KEY_EPOCH -> null;
    };
  }

  byte @Nullable [] sender() {
    if (entry.body() instanceof Move move) {
      return move.statement().former().bytes();
    }
    return entry.body() instanceof Distribution distribution
        ? distribution.statement().creator().bytes()
        : null;
  }

  byte @Nullable [] payloadHash() {
    return fact == null ? null : fact.payloadHash().bytes();
  }

  @Nullable RecordId link() {
    return fact == null ? null : fact.link();
  }

  @Nullable Long deadline() {
    return fact == null || fact.deadline() == 0 ? null : fact.deadline();
  }

  @Nullable String used() {
    return entry.body() instanceof Derivative derivative
        ? derivative.statement().used().stream()
            .map(RecordId::toString)
            .collect(Collectors.joining(",", "{", "}"))
        : null;
  }

  @Nullable RecordId subject() {
    if (entry.body() instanceof Withdrawal withdrawal) {
      return withdrawal.preparation();
    }
    if (entry.body() instanceof Skip skip) {
      return skip.statement().preparation();
    }
    return entry.body() instanceof Credit credit ? credit.charge() : null;
  }

  @Nullable Long files() {
    return entry.body() instanceof Preparation dataset ? dataset.files() : null;
  }

  byte @Nullable [] licence() {
    Licence licence = entry.body() instanceof Terms terms ? terms.licence() : null;
    return licence == null ? null : licence.hash().bytes();
  }
}
