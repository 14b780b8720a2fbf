package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;

/**
 * Stops a stream until it is reinstated.
 *
 * @param missed the delivery whose report is overdue; null if the provider simply chose to suspend
 */
public record Suspension(StreamKey stream, @Nullable RecordId missed) implements StreamChange {
  static Suspension read(Fields fields) {
    Suspension suspension = new Suspension(StreamKey.read(fields), fields.optionalId("missed"));
    if (!fields.text("cause").equals(suspension.cause())) {
      throw new Malformed(
          "a suspension's cause is \"silence\" with a missed delivery, or \"provider\" without"
              + " one");
    }
    return suspension;
  }

  public String cause() {
    return missed == null ? "provider" : "silence";
  }

  @Override
  public Kind kind() {
    return Kind.SUSPENSION;
  }

  @Override
  public ObjectNode toJson() {
    return stream
        .toJson()
        .put("cause", cause())
        .put("missed", missed == null ? null : missed.value());
  }
}
