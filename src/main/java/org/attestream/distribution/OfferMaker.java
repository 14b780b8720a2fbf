package org.attestream.distribution;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Optional;
import org.attestream.copies.Copies;
import org.attestream.copies.Made;
import org.attestream.copies.Recipe;
import org.attestream.ledger.Standings;
import org.attestream.record.RecordId;
import org.attestream.record.SealKey;
import org.attestream.rules.StreamState;
import org.jspecify.annotations.Nullable;

/** Makes a stream's copy, and puts its offer in the place of the one before. Thread-safe. */
final class OfferMaker {
  /** Makes the copy for a recipe. */
  @FunctionalInterface
  interface Sealer {
    Made seal(Recipe recipe) throws IOException;
  }

  private final OfferTable offers;
  private final Recipes recipes;
  private final Copies copies;

  OfferMaker(OfferTable offers, Recipes recipes, Copies copies) {
    this.offers = offers;
    this.recipes = recipes;
    this.copies = copies;
  }

  /**
   * Each attempt draws a seal key of its own, so no key ever seals two different copies. Empty if
   * the stream's offer is no longer {@code old}, which must have been read before the standing.
   */
  Optional<OfferTable.Row> make(
      Standings.Standing standing, OfferTable.@Nullable Row old, Sealer sealer) throws IOException {
    StreamState state = standing.state();
    RecordId dataset = requireNonNull(standing.next());
    SealKey key = SealKey.random();
    Made made = sealer.seal(recipes.recipe(state.key(), dataset, state.epoch(), key));
    OfferTable.Row row =
        new OfferTable.Row(
            state.key(),
            dataset,
            made.payloadHash(),
            made.sealedHash(),
            made.size(),
            key,
            state.epoch());
    OfferTable.Replaced replaced = offers.replace(old, row);
    if (replaced == OfferTable.Replaced.NO) {
      discard(row);
      return Optional.empty();
    }
    // The stream has left the old offer's dataset or key behind, so nobody can sign for it any
    // more.
    if (old != null && replaced == OfferTable.Replaced.UNDELIVERED) {
      discard(old);
    }
    return Optional.of(row);
  }

  void discard(OfferTable.Row offer) throws IOException {
    copies.discard(recipes.of(offer), offer.size());
  }
}
