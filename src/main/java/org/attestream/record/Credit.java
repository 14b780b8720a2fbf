package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;

/**
 * Cancels one charge.
 *
 * @param consumer who owes it, by the address that it has now
 * @param charge the delivery or the distribution that was charged
 */
public record Credit(Address consumer, RecordId charge, @Nullable String reason) implements Body {
  public Credit {
    ShortText.check(reason, "a reason");
  }

  static Credit read(Fields fields) {
    return new Credit(
        fields.address("consumer"), fields.id("charge"), fields.optionalText("reason"));
  }

  @Override
  public Kind kind() {
    return Kind.CREDIT;
  }

  @Override
  public ObjectNode toJson() {
    return Json.object()
        .put("consumer", consumer.toString())
        .put("charge", charge.value())
        .put("reason", reason);
  }

  /** The first reason stands. */
  @Override
  public boolean repeats(Body earlier) {
    return earlier instanceof Credit other && charge.equals(other.charge);
  }
}
