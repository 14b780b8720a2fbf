package org.attestream.evidence;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Trace;
import org.attestream.record.Address;
import org.attestream.record.Fields;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.jspecify.annotations.Nullable;

/**
 * What a bundle asserts. None of it is believed: the receipts and a rerun must bear it out.
 *
 * @param version of the bundle's format
 * @param feed the record that created the feed, with its first mark
 * @param candidates how many keys the trace scored; see {@link Rerun#share}
 */
public record Claim(
    int version,
    RecordId feed,
    String leakName,
    Hash leakHash,
    double bound,
    long candidates,
    List<Accusation> accusations) {
  static final int LATEST = 3;

  /** A file of a delivered folder, by its place in the manifests, counted from 0. */
  public record File(RecordId delivery, long place) {
    static File read(JsonNode json) {
      return Fields.read(
          json, "a file", fields -> new File(fields.id("delivery"), fields.integer("place")));
    }
  }

  /**
   * One consumer, its key, and the score of the leak against the datasets of these deliveries.
   *
   * @param mark the entry with the mark's settings; null for those that the feed was created with
   * @param moves the consumer's moves, to this address and from it, oldest first
   * @param files those that are scored, of the deliveries that are folders
   */
  public record Accusation(
      Address consumer,
      MarkKey key,
      double score,
      List<RecordId> deliveries,
      @Nullable RecordId mark,
      List<RecordId> moves,
      List<File> files) {
    public Accusation {
      deliveries = List.copyOf(deliveries);
      moves = List.copyOf(moves);
      files = List.copyOf(files);
      if (files.stream().distinct().count() < files.size()
          || !deliveries.containsAll(files.stream().map(File::delivery).toList())) {
        throw new Malformed("an accusation names each file once, and only files of its deliveries");
      }
      if (deliveries.isEmpty()) {
        throw new Malformed("an accusation names at least one delivery");
      }
    }

    /** Of datasets that are one file each. */
    public Accusation(
        Address consumer,
        MarkKey key,
        double score,
        List<RecordId> deliveries,
        @Nullable RecordId mark,
        List<RecordId> moves) {
      this(consumer, key, score, deliveries, mark, moves, List.of());
    }

    static Accusation read(Fields fields, long version) {
      return new Accusation(
          fields.address("consumer"),
          fields.text("key", MarkKey::parse),
          fields.text("score", Claim::number),
          fields.ids("deliveries"),
          version > 1 ? fields.optionalId("mark") : null,
          version > 1 ? fields.ids("moves") : List.of(),
          version > 2 ? fields.list("files", File::read) : List.of());
    }
  }

  public Claim {
    Trace.checkBound(bound);
    accusations = List.copyOf(accusations);
    if (accusations.isEmpty() || candidates < accusations.size()) {
      throw new Malformed("evidence accuses at least one consumer, and no more than were scored");
    }
  }

  /** The version of a claim that is newer than this program. */
  static Optional<Long> laterVersion(byte[] json) {
    JsonNode version = Json.parse(json).path("version");
    return version.isIntegralNumber() && version.asLong() > LATEST
        ? Optional.of(version.asLong())
        : Optional.empty();
  }

  static Claim parse(byte[] json) {
    return Fields.read(
        Json.parse(json),
        "the evidence",
        fields -> {
          long version = fields.integer("version");
          if (version < 1 || version > LATEST) {
            throw new Malformed("this program reads evidence of versions 1 to " + LATEST);
          }
          return new Claim(
              (int) version,
              fields.id("feed"),
              fields.text("leakName", Preparation::checkName),
              fields.hash("leakHash"),
              fields.text("bound", Claim::number),
              fields.integer("candidates"),
              fields.list(
                  "accused",
                  node ->
                      Fields.read(node, "an accusation", one -> Accusation.read(one, version))));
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
            .put("version", version)
            .put("feed", feed.value())
            .put("leakName", leakName)
            .put("leakHash", leakHash.toString())
            .put("bound", Double.toString(bound))
            .put("candidates", candidates);
    ArrayNode array = json.putArray("accused");
    for (Accusation accusation : accusations) {
      ObjectNode one =
          array
              .addObject()
              .put("consumer", accusation.consumer.toString())
              .put("key", accusation.key.toHex())
              .put("score", Rerun.text(accusation.score));
      ArrayNode deliveries = one.putArray("deliveries");
      accusation.deliveries.forEach(id -> deliveries.add(id.value()));
      if (version > 1) {
        one.put("mark", accusation.mark == null ? null : accusation.mark.value());
        ArrayNode moves = one.putArray("moves");
        accusation.moves.forEach(id -> moves.add(id.value()));
      }
      if (version > 2) {
        ArrayNode files = one.putArray("files");
        accusation.files.forEach(
            file ->
                files.addObject().put("delivery", file.delivery.value()).put("place", file.place));
      }
    }
    return json;
  }
}
