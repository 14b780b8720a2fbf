package org.attestream.fingerprint.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.archive.ArchiveFingerprint;
import org.attestream.fingerprint.internal.mark.document.DocumentScheme;
import org.attestream.fingerprint.internal.mark.document.Equivalence;
import org.attestream.fingerprint.internal.mark.document.Lexicon;
import org.attestream.fingerprint.internal.mark.document.SiteClass;
import org.attestream.record.Fields;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/** A document feed's settings: the provider's own equivalences, and the classes switched off. */
public final class DocumentMark implements Mark {
  public static final String TYPE = "document";
  public static final int VERSION = 1;

  /** Half of a log entry, which must hold the settings. */
  private static final int MAX_JSON_BYTES = 32_000;

  private final List<Equivalence> equivalences;
  private final Set<SiteClass> without = EnumSet.noneOf(SiteClass.class);

  private DocumentMark(List<Equivalence> equivalences, List<SiteClass> without) {
    this.equivalences = equivalences.stream().distinct().toList();
    this.without.addAll(without);
  }

  /** Reads the fields that follow the type and the version. */
  public static DocumentMark read(Fields fields) {
    DocumentMark mark =
        new DocumentMark(
            fields.has("equivalences") ? fields.list("equivalences", Equivalence::read) : List.of(),
            fields.has("without")
                ? fields.list("without", name -> SiteClass.parse(name.asText()))
                : List.of());
    if (mark.toString().getBytes(UTF_8).length > MAX_JSON_BYTES) {
      throw new Malformed(
          "the equivalences go into the log, and take more than the limit of "
              + MAX_JSON_BYTES
              + " bytes; keep the most frequent ones");
    }
    if (mark.equivalences.isEmpty() && mark.without.containsAll(SiteClass.BUILT_IN)) {
      throw new Malformed(
          "every class of site is switched off, so nothing could be marked; keep one, or add"
              + " equivalences");
    }
    return mark;
  }

  @Override
  public String type() {
    return TYPE;
  }

  @Override
  public ObjectNode toJson() {
    ObjectNode json = Json.object().put("type", TYPE).put("version", VERSION);
    if (!equivalences.isEmpty()) {
      ArrayNode pairs = json.putArray("equivalences");
      equivalences.forEach(pair -> pairs.addArray().add(pair.one()).add(pair.other()));
    }
    if (!without.isEmpty()) {
      ArrayNode names = json.putArray("without");
      without.forEach(one -> names.add(one.label()));
    }
    return json;
  }

  @Override
  public Fingerprint fingerprint() {
    return new ArchiveFingerprint(new DocumentScheme(new Lexicon(equivalences, without)));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DocumentMark mark && toJson().equals(mark.toJson());
  }

  @Override
  public int hashCode() {
    return toJson().hashCode();
  }

  @Override
  public String toString() {
    return toJson().toString();
  }
}
