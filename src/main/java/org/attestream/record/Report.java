package org.attestream.record;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A creator's statement that it built a file from deliveries, perhaps refining a parent. */
public record Report(
    Address creator, Hash payloadHash, List<RecordId> used, @Nullable RecordId parent, Nonce nonce)
    implements Statement {
  public static final int MAX_USED = 1000;

  private static final Eip712Type TYPE =
      Eip712Type.of(
          "Report",
          "address creator",
          "bytes32 payloadHash",
          "uint64[] used",
          "uint64 parent",
          "bytes32 nonce");

  public Report {
    used = List.copyOf(used);
    if (used.isEmpty() || used.size() > MAX_USED) {
      throw new Malformed(
          "a report names from 1 to " + MAX_USED + " deliveries as used, not " + used.size());
    }
    if (used.size() > 1 && Set.copyOf(used).size() < used.size()) {
      throw new Malformed("a report names each used delivery once");
    }
    if (parent != null && parent.value() == 0) {
      throw new Malformed("record 0 starts the log and cannot be a parent");
    }
  }

  /** EIP-712 has no null, so a parent of 0 also means none. */
  public static Report read(Fields fields) {
    RecordId parent = fields.optionalId("parent");
    return new Report(
        fields.address("creator"),
        fields.hash("payloadHash"),
        fields.ids("used"),
        parent == null || parent.value() == 0 ? null : parent,
        fields.text("nonce", Nonce::parse));
  }

  /** Whether both say the same, whatever their nonces and the order of their deliveries. */
  public boolean repeats(Report other) {
    return creator.equals(other.creator)
        && payloadHash.equals(other.payloadHash)
        && Set.copyOf(used).equals(Set.copyOf(other.used))
        && Objects.equals(parent, other.parent);
  }

  @Override
  public Hash digest(Domain domain) {
    return domain.digest(TYPE, toJson().put("parent", parent == null ? 0 : parent.value()));
  }

  @Override
  public ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("creator", creator.toString())
            .put("payloadHash", payloadHash.toString())
            .put("parent", parent == null ? null : parent.value())
            .put("nonce", nonce.toString());
    ArrayNode ids = json.putArray("used");
    used.forEach(id -> ids.add(id.value()));
    return json;
  }
}
