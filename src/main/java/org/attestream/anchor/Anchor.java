package org.attestream.anchor;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.Locale;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.attestream.record.TreeHead;

/**
 * A tree head sent to a chain. Once mined, {@code time} is its block's. While it is pending, {@code
 * block} and {@code gasUsed} are 0, and a replacement may change {@code transaction}.
 */
public record Anchor(
    long id,
    AnchorTarget target,
    long size,
    Hash root,
    Hash transaction,
    long block,
    long gasUsed,
    State state,
    Instant time) {

  /** A reorganisation can take a mined anchor back to pending. */
  public enum State {
    PENDING,
    MINED,
    FINAL;

    @JsonValue
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public TreeHead head() {
    return new TreeHead(size, root);
  }
}
