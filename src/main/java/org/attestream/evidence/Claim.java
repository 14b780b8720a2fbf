package org.attestream.evidence;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Trace;
import org.attestream.record.Address;
import org.attestream.record.Fields;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;

/**
 * What a bundle asserts. None of it is believed: the receipts and a rerun must bear it out.
 *
 * @param feed the record that created the feed, and fixed its mark
 * @param candidates how many consumers the trace scored; the bound is shared among them
 */
public record Claim(
    RecordId feed,
    String leakName,
    Hash leakHash,
    double bound,
    long candidates,
    List<Accusation> accusations) {
  private static final int VERSION = 1;

  /** One consumer, its key, and the score of the leak against the datasets of these deliveries. */
  public record Accusation(Address consumer, MarkKey key, double score, List<RecordId> deliveries) {
    public Accusation {
      deliveries = List.copyOf(deliveries);
      if (deliveries.isEmpty()) {
        throw new Malformed("an accusation names at least one delivery");
      }
    }

    static Accusation read(Fields fields) {
      return new Accusation(
          fields.address("consumer"),
          fields.text("key", MarkKey::parse),
          fields.text("score", Claim::number),
          fields.ids("deliveries"));
    }
  }

  public Claim {
    Trace.checkBound(bound);
    accusations = List.copyOf(accusations);
    if (accusations.isEmpty() || candidates < accusations.size()) {
      throw new Malformed("evidence accuses at least one consumer, and no more than were scored");
    }
  }

  static Claim parse(byte[] json) {
    return Fields.read(
        Json.parse(json),
        "the evidence",
        fields -> {
          if (fields.integer("version") != VERSION) {
            throw new Malformed(
                "this program reads evidence of version " + VERSION + "; get a newer release");
          }
          return new Claim(
              fields.id("feed"),
              fields.text("leakName", Preparation::checkName),
              fields.hash("leakHash"),
              fields.text("bound", Claim::number),
              fields.integer("candidates"),
              fields.list("accused", node -> Fields.read(node, "an accusation", Accusation::read)));
        });
  }

  private static double number(String text) {
    if (!text.matches("-?[0-9]{1,20}(\\.[0-9]{1,20})?([eE][+-]?[0-9]{1,3})?")
        || !Double.isFinite(Double.parseDouble(text))) {
      throw new Malformed(Malformed.quote(text) + " is not a number");
    }
    return Double.parseDouble(text);
  }

  ObjectNode toJson() {
    ObjectNode json =
        Json.object()
            .put("version", VERSION)
            .put("feed", feed.value())
            .put("leakName", leakName)
            .put("leakHash", leakHash.toString())
            .put("bound", Double.toString(bound))
            .put("candidates", candidates);
    ArrayNode array = json.putArray("accused");
    for (Accusation accusation : accusations) {
      ArrayNode ids =
          array
              .addObject()
              .put("consumer", accusation.consumer.toString())
              .put("key", accusation.key.toHex())
              .put("score", Rerun.text(accusation.score))
              .putArray("deliveries");
      accusation.deliveries.forEach(id -> ids.add(id.value()));
    }
    return json;
  }
}
