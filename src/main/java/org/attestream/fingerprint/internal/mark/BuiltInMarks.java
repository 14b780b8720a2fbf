package org.attestream.fingerprint.internal.mark;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Locale;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.document.DocumentMark;
import org.attestream.fingerprint.image.ImageMark;
import org.attestream.fingerprint.internal.MarkParser;
import org.attestream.fingerprint.table.TableMark;
import org.attestream.record.Fields;
import org.attestream.record.Malformed;

/** The feed types that this release knows. */
public final class BuiltInMarks implements MarkParser {
  @Override
  public Mark parse(JsonNode json) {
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
}
