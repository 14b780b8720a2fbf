package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;

/** A record that holds a statement signed by parties other than the provider. */
public sealed interface Endorsed extends Body permits Delivery, Derivative, Distribution, Skip {
  Statement statement();

  /** The parties that sign the statement. Its nonce counts against each. */
  List<Address> signers();

  @Override
  default ObjectNode toJson() {
    return statement().toJson();
  }

  @Override
  default Optional<Hash> payload() {
    return Optional.of(statement().payloadHash());
  }

  /** One statement has many valid signatures, so a retry is known by the statement alone. */
  @Override
  default boolean repeats(Body earlier) {
    return earlier instanceof Endorsed other && statement().equals(other.statement());
  }
}
