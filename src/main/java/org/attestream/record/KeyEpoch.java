package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** The stream's later copies are marked under a fresh key. The entry's id names the epoch. */
public record KeyEpoch(StreamKey stream) implements Body {
  @Override
  public Kind kind() {
    return Kind.KEY_EPOCH;
  }

  @Override
  public ObjectNode toJson() {
    return stream.toJson();
  }
}
