package org.attestream.rules;

import java.util.List;
import java.util.Optional;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;

/**
 * What the rules know of a feed's mark settings, which hold until the next are recorded.
 *
 * @param record the entry that created the feed or changed its mark
 * @param opaque whether every copy must equal its master
 */
public record Marking(FeedName feed, RecordId record, boolean opaque) {
  /** Of one feed's settings, oldest first, those in force for the dataset with this id. */
  public static Optional<Marking> inForce(List<Marking> history, RecordId dataset) {
    return history.stream()
        .filter(marking -> marking.record.compareTo(dataset) < 0)
        .reduce((earlier, later) -> later);
  }
}
