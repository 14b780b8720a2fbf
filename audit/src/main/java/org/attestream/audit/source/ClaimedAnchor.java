package org.attestream.audit.source;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Fields;
import org.attestream.record.Json;
import org.attestream.record.Malformed;

/** A server's unverified claim that the chain holds an anchor of this size. */
public record ClaimedAnchor(AnchorTarget target, long size) {
  private static final int VERSION = 1;

  static ClaimedAnchor parse(byte[] json) {
    return Fields.read(
        Json.parse(json),
        "the anchor",
        fields -> {
          if (fields.integer("version") != VERSION) {
            throw new Malformed("its version is not " + VERSION + "; get a newer release");
          }
          return new ClaimedAnchor(AnchorTarget.read(fields), fields.integer("size"));
        });
  }

  ObjectNode toJson() {
    return target.toJson().put("size", size).put("version", VERSION);
  }
}
