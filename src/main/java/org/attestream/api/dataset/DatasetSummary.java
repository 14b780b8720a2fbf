package org.attestream.api.dataset;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * A dataset in a list.
 *
 * @param payloadHash the master's
 * @param files how many files a folder has; null for one file
 * @param withdrawal the entry that withdrew it, which gave the {@code reason}
 */
public record DatasetSummary(
    RecordId id,
    FeedName feed,
    String name,
    long size,
    Status status,
    long time,
    Hash payloadHash,
    @Nullable Long files,
    @Nullable RecordId withdrawal,
    @Nullable String reason) {
  /** Whether the dataset is still offered. */
  public enum Status {
    PUBLISHED,
    WITHDRAWN;

    @JsonValue
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
