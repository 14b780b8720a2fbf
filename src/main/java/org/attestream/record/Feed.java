package org.attestream.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * Creates a feed. The mark's settings belong to the fingerprint; the rules read only {@link
 * #opaque}.
 */
public record Feed(FeedName name, JsonNode mark) implements Body {
  /** Leaves room for the entry and the receipt around the mark, which must stay readable. */
  private static final int MAX_MARK_DEPTH = Json.MAX_DEPTH / 2;

  public Feed {
    if (!mark.isObject()) {
      throw new Malformed("a feed's mark must be a JSON object");
    }
    // A private copy, with numbers of one Java type so that equal marks compare equal.
    mark = Json.parse(CanonicalJson.bytes(mark), MAX_MARK_DEPTH);
  }

  public static Feed read(Fields fields) {
    return new Feed(fields.text("feed", FeedName::new), fields.node("mark"));
  }

  /** The settings in an entry that creates a feed or changes its mark. */
  public static Feed of(Body body) {
    if (body instanceof FeedMark changed) {
      return changed.feed();
    }
    if (body instanceof Feed created) {
      return created;
    }
    throw new Malformed("an entry of kind " + body.kind() + " holds no mark settings");
  }

  /** Whether every copy must equal its master. */
  public boolean opaque() {
    return "opaque".equals(mark.path("type").textValue());
  }

  @Override
  public Kind kind() {
    return Kind.FEED;
  }

  @Override
  public ObjectNode toJson() {
    ObjectNode json = Json.object().put("feed", name.value());
    json.set("mark", mark.deepCopy());
    return json;
  }
}
