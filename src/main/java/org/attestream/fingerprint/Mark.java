package org.attestream.fingerprint;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Locale;
import org.attestream.fingerprint.document.DocumentMark;
import org.attestream.fingerprint.image.ImageMark;
import org.attestream.fingerprint.table.TableMark;
import org.attestream.record.Fields;
import org.attestream.record.Malformed;

/** A feed's fingerprint settings. Immutable; equal settings make equal copies. */
public interface Mark {
  /**
   * Reads settings, and fills in the current scheme version and the defaults where absent.
   *
   * @throws Malformed with the cause and the fix
   */
  static Mark parse(JsonNode json) {
    return Fields.read(
        json,
        "mark",
        fields -> {
          String type = fields.text("type");
          return switch (type.toLowerCase(Locale.ROOT)) {
            case Opaque.TYPE -> {
              checkVersion(fields, Opaque.VERSION);
              yield new Opaque();
            }
            case DocumentMark.TYPE -> {
              checkVersion(fields, DocumentMark.VERSION);
              yield DocumentMark.read(fields);
            }
            case TableMark.TYPE -> {
              checkVersion(fields, TableMark.VERSION);
              yield TableMark.read(fields);
            }
            case ImageMark.TYPE -> {
              checkVersion(fields, ImageMark.VERSION);
              yield ImageMark.read(fields);
            }
            default ->
                throw new Malformed(
                    "there is no feed type "
                        + Malformed.quote(type)
                        + "; use table, image, document or opaque");
          };
        });
  }

  private static void checkVersion(Fields fields, int current) {
    if (fields.has("version") && fields.integer("version") != current) {
      throw new Malformed(
          "this release knows version %s of that mark, not version %s; upgrade, or leave it out"
              .formatted(current, fields.integer("version")));
    }
  }

  /** The feed type's name. */
  String type();

  /** The normal form, which goes into the log: it has a type and a version, and no fractions. */
  ObjectNode toJson();

  Fingerprint fingerprint();
}
