package org.attestream.record;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Optional;
import org.attestream.merkle.Merkle;

/**
 * An entry of a kind or a version that this program does not know. The envelope is the same in
 * every version, so its place and the provider's signature can still be checked. If they hold, the
 * verdict is "could not check", never "wrong". Immutable.
 */
public final class UnknownEntry {
  private final RecordId id;
  private final long time;
  private final Hash prev;
  private final String kind;
  private final String novelty;
  private final Signature signature;
  private final Hash content;
  private final Hash leafHash;

  private UnknownEntry(Fields fields, JsonNode json, byte[] bytes, String novelty) {
    this.id = fields.id("index");
    this.time = fields.integer("time");
    this.prev = fields.hash("prev");
    this.kind = fields.text("kind");
    this.novelty = novelty;
    JsonNode signatures = fields.node("signatures");
    this.signature = Signature.parse(signatures.path("provider").asText());
    if (!fields.node("body").isObject()
        || !prev.toString().equals(fields.text("prev"))
        || !signature.toString().equals(signatures.path("provider").asText())) {
      throw new Malformed("the envelope is not in canonical form");
    }
    JsonNode unsigned = json.deepCopy();
    ((ObjectNode) unsigned.get("signatures")).put("provider", "");
    this.content = Hash.sha256(CanonicalJson.bytes(unsigned));
    this.leafHash = new Hash(Merkle.leafHash(bytes));
  }

  /**
   * Reads an entry's exact bytes. Empty if their kind and version are known, or if they are no
   * entry in any version.
   */
  public static Optional<UnknownEntry> parse(byte[] bytes) {
    try {
      JsonNode json = Json.parse(bytes);
      return bytes.length > Entry.MAX_BYTES || !Arrays.equals(bytes, CanonicalJson.bytes(json))
          ? Optional.empty()
          : novelty(json)
              .map(
                  novelty ->
                      Fields.read(
                          json, "entry", fields -> new UnknownEntry(fields, json, bytes, novelty)));
    } catch (Malformed e) {
      return Optional.empty();
    }
  }

  /** The same for an entry in a receipt, where spacing and the order of keys are free. */
  public static Optional<UnknownEntry> fromJson(JsonNode json) {
    return parse(CanonicalJson.bytes(json));
  }

  private static Optional<String> novelty(JsonNode json) {
    String kind = json.path("kind").asText();
    if (!Kind.isKnown(kind)) {
      return Optional.of("kind " + Malformed.quote(kind));
    }
    long known =
        switch (Kind.parse(kind)) {
          case GENESIS -> Genesis.VERSION;
          case UPGRADE -> Upgrade.LATEST;
          default -> Long.MAX_VALUE;
        };
    JsonNode version = json.path("body").path("version");
    return version.isIntegralNumber() && version.longValue() > known
        ? Optional.of("version " + version.longValue())
        : Optional.empty();
  }

  /** The provider's signature. The roles of any others are not known. */
  public Endorsement endorsement(Domain domain, Address provider) {
    return new Endorsement(
        "provider", provider, signature, Entry.digest(id, time, prev, kind, content, domain));
  }

  public RecordId id() {
    return id;
  }

  public long time() {
    return time;
  }

  public Hash prev() {
    return prev;
  }

  public Hash leafHash() {
    return leafHash;
  }

  /** What is unknown, and the fix. */
  public String explanation() {
    return "entry "
        + id
        + " has "
        + novelty
        + ", which this program does not know; update this tool";
  }
}
