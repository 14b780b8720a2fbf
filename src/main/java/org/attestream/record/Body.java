package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What an entry says, with the signatures of the parties other than the provider. */
public sealed interface Body
    permits Genesis,
        NewAnchorTarget,
        Feed,
        StreamChange,
        Preparation,
        Endorsed,
        Upgrade,
        Withdrawal,
        Credit,
        Move,
        KeyEpoch,
        FeedMark {
  Kind kind();

  /** The entry's {@code body} field. */
  ObjectNode toJson();

  /** The parties' signatures by role. */
  default Map<String, Signature> signatures() {
    return Map.of();
  }

  /** The signatures to check, beside the provider's. */
  default List<Endorsement> endorsements(Domain domain) {
    return List.of();
  }

  /** The SHA-256 of the file that the record is about, if it is about one. */
  default Optional<Hash> payload() {
    return Optional.empty();
  }

  /** Whether a request for this is only a retry of the one that gave {@code earlier}. */
  default boolean repeats(Body earlier) {
    return equals(earlier);
  }
}
