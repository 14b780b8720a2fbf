package org.attestream.record;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;

/** A trust file: all that a verifier believes without proof. */
public record Trust(LogKey logKey, Address provider, List<AnchorTarget> anchors) {
  private static final int VERSION = 1;

  public Trust {
    anchors = List.copyOf(anchors);
  }

  public static Trust parse(byte[] json) {
    return Fields.read(Json.parse(json), "the trust file", Trust::read);
  }

  private static Trust read(Fields fields) {
    long version = fields.integer("version");
    if (version != VERSION) {
      throw new Malformed(
          "the trust file has version "
              + version
              + ", and this program reads version "
              + VERSION
              + "; get a newer release");
    }
    LogKey logKey = fields.text("logKey", LogKey::parse);
    if (!fields.text("origin").equals(logKey.origin())) {
      throw new Malformed("the trust file's origin is not the name in its logKey");
    }
    return new Trust(
        logKey,
        fields.address("provider"),
        fields.list("anchors", node -> Fields.read(node, "an anchor target", AnchorTarget::read)));
  }

  public String origin() {
    return logKey.origin();
  }

  /** Whether both describe one log. Its anchor targets may grow over time. */
  public boolean sameLog(Trust other) {
    return logKey.equals(other.logKey) && provider.equals(other.provider);
  }

  public ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("version", VERSION)
            .put("origin", origin())
            .put("logKey", logKey.toString())
            .put("provider", provider.toString());
    ArrayNode targets = json.putArray("anchors");
    anchors.forEach(target -> targets.add(target.toJson()));
    return json;
  }
}
