package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** Says where the log is anchored from here on. */
public record NewAnchorTarget(AnchorTarget target) implements Body {
  @Override
  public Kind kind() {
    return Kind.ANCHOR_TARGET;
  }

  @Override
  public ObjectNode toJson() {
    return target.toJson();
  }
}
