package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;

/**
 * Takes a dataset back: it is never delivered again, and its deliveries owe no report.
 *
 * @param preparation the dataset
 */
public record Withdrawal(FeedName feed, RecordId preparation, @Nullable String reason)
    implements Body {
  public Withdrawal {
    ShortText.check(reason, "a reason");
  }

  static Withdrawal read(Fields fields) {
    return new Withdrawal(
        fields.text("feed", FeedName::new),
        fields.id("preparation"),
        fields.optionalText("reason"));
  }

  @Override
  public Kind kind() {
    return Kind.WITHDRAWAL;
  }

  @Override
  public ObjectNode toJson() {
    return Json.object()
        .put("feed", feed.value())
        .put("preparation", preparation.value())
        .put("reason", reason);
  }

  /** The first reason stands. */
  @Override
  public boolean repeats(Body earlier) {
    return earlier instanceof Withdrawal other && preparation.equals(other.preparation);
  }
}
