package org.attestream.ledger;

import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * Which part of a list to read.
 *
 * @param after the {@code next} of the part before
 */
public record Paging(@Nullable String after, int limit) {
  public static final int DEFAULT_LIMIT = 100;

  /** The id to continue from, in a list that is ordered by id. */
  public long afterId(long start) {
    return after == null ? start : RecordId.parse(after).value();
  }

  /** One row more than the page holds, which tells whether another page follows. */
  public int rows() {
    return limit + 1;
  }
}
