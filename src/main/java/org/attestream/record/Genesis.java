package org.attestream.record;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** Entry 0: it fixes the format version, the log's origin and key, and the provider. */
public record Genesis(LogKey logKey, Address provider) implements Body {
  public static final int VERSION = 1;

  static Genesis read(Fields fields) {
    long version = fields.integer("version");
    if (version != VERSION) {
      throw new Malformed(
          "the log has format version " + version + ", and this program reads version " + VERSION);
    }
    LogKey logKey = fields.text("logKey", LogKey::parse);
    if (!fields.text("origin").equals(logKey.origin())) {
      throw new Malformed("the log's origin is not the name in its logKey");
    }
    return new Genesis(logKey, fields.address("provider"));
  }

  @Override
  public Kind kind() {
    return Kind.GENESIS;
  }

  @Override
  public ObjectNode toJson() {
    return Json.object()
        .put("version", VERSION)
        .put("origin", logKey.origin())
        .put("logKey", logKey.toString())
        .put("provider", provider.toString());
  }
}
