package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.jspecify.annotations.Nullable;

/**
 * An entry with the proof that it is in the log. Reading one checks its form alone.
 *
 * @param anchor where the proof's checkpoint was anchored; null if it is only signed
 */
public record Receipt(Entry entry, InclusionProof proof, @Nullable AnchorLink anchor) {
  /** Points to the transaction that put a checkpoint on a chain. */
  public record AnchorLink(AnchorTarget target, Hash transaction) {
    static AnchorLink read(Fields fields) {
      return new AnchorLink(AnchorTarget.read(fields), fields.hash("transaction"));
    }

    ObjectNode toJson() {
      return target.toJson().put("transaction", transaction.toString());
    }
  }

  public static Receipt parse(byte[] json) {
    return fromJson(Json.parse(json));
  }

  public static Receipt fromJson(JsonNode json) {
    return Fields.read(
        json,
        "receipt",
        fields -> {
          // The command line's fetch adds where it saved the payload. That proves nothing.
          fields.has("file");
          return new Receipt(
              Entry.fromJson(fields.node("entry")),
              fields.text("proof", InclusionProof::parse),
              fields.has("anchor") ? fields.object("anchor", AnchorLink::read) : null);
        });
  }

  public RecordId id() {
    return entry.id();
  }

  public ObjectNode toJson() {
    return (ObjectNode) Json.parse(toString().getBytes(UTF_8));
  }

  /** The receipt as compact JSON. */
  @JsonValue
  @JsonRawValue
  @Override
  public String toString() {
    return "{\"entry\":"
        + entry
        + ",\"proof\":"
        + CanonicalJson.text(JsonNodeFactory.instance.textNode(proof.toString()))
        + ",\"anchor\":"
        + (anchor == null ? "null" : CanonicalJson.text(anchor.toJson()))
        + "}";
  }
}
