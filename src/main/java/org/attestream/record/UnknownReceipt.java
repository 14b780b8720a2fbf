package org.attestream.record;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A receipt for an {@link UnknownEntry}. Reading one checks its form alone. */
public record UnknownReceipt(
    UnknownEntry entry, InclusionProof proof, Receipt.@Nullable AnchorLink anchor) {
  /** Empty if the entry's kind and version are known, or if this is no receipt in any version. */
  public static Optional<UnknownReceipt> parse(byte[] saved) {
    try {
      return fromJson(Json.parse(saved));
    } catch (Malformed e) {
      return Optional.empty();
    }
  }

  /** As {@link #parse}. */
  public static Optional<UnknownReceipt> fromJson(JsonNode json) {
    try {
      return Optional.ofNullable(json.get("entry"))
          .flatMap(UnknownEntry::fromJson)
          .map(entry -> Fields.read(json, "receipt", fields -> read(entry, fields)));
    } catch (Malformed e) {
      return Optional.empty();
    }
  }

  /** Takes the same fields as a {@link Receipt}. */
  private static UnknownReceipt read(UnknownEntry entry, Fields fields) {
    fields.has("file");
    fields.has("entry");
    return new UnknownReceipt(
        entry,
        fields.text("proof", InclusionProof::parse),
        fields.has("anchor") ? fields.object("anchor", Receipt.AnchorLink::read) : null);
  }
}
