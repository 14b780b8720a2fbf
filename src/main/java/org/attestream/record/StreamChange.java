package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** An entry that changes the standing of one stream. */
public sealed interface StreamChange extends Body
    permits Terms, Suspension, Reinstatement, Closure {
  StreamKey stream();

  @Override
  default ObjectNode toJson() {
    return stream().toJson();
  }
}
