package org.attestream.cli.internal.shared;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that describe a feed's mark. Loads no JSON classes until {@link #toJson}. */
public class MarkMixin {
  @Option(
      names = "--type",
      paramLabel = "TYPE",
      description =
          "table (CSV, TSV, JSON, JSON Lines, GeoJSON or Parquet, marked), image (PNG, JPEG, TIFF"
              + " or WebP, or a ZIP of them, marked), document (plain text or Markdown, or a ZIP of"
              + " them, marked) or opaque (any file, not marked).")
  private @Nullable String type;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "NAME",
      description =
          "The numeric columns of a table that carry the mark, such as LAT,LON. A nested field goes"
              + " by its name or its path, such as properties.mag.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--sigma",
      split = ",",
      paramLabel = "SIGMA",
      description =
          "The standard deviation of the noise, in the column's unit: one value, or one a column.")
  private List<String> sigmas = new ArrayList<>();

  @Option(
      names = "--range",
      split = ",",
      paramLabel = "NAME=MIN:MAX",
      description =
          "A column's valid range, such as LAT=-90:90 or speed=0: with one end open. Marked values"
              + " stay in it, and values outside it are left alone.")
  private List<String> ranges = new ArrayList<>();

  @Option(
      names = "--psnr",
      paramLabel = "DB",
      description =
          "How close an image's copy is to its master, from 30 to 60 decibels. Lower is a stronger"
              + " mark. Default: ${DEFAULT-VALUE}.")
  private @Nullable String psnr;

  @Option(
      names = "--equivalences",
      paramLabel = "FILE",
      description =
          "A document feed's own pairs of equivalent forms, in any language: one a line, such as"
              + " sofa = couch.")
  private @Nullable Path equivalences;

  @Option(
      names = "--without",
      split = ",",
      paramLabel = "CLASS",
      description =
          "Classes of site to leave alone in documents: contractions, spelling, wording,"
              + " punctuation, typography.")
  private List<String> without = new ArrayList<>();

  /** Whether any of the options was given. */
  public boolean isGiven() {
    return type != null || psnr != null || hasDocumentOptions() || hasTableOptions();
  }

  /**
   * The settings as {@code Mark.parse} reads them; it checks the values.
   *
   * @throws Malformed if the options do not fit together
   */
  public JsonNode toJson() {
    return Encoder.encode(this);
  }

  private boolean hasDocumentOptions() {
    return equivalences != null || !without.isEmpty();
  }

  private boolean hasTableOptions() {
    return !columns.isEmpty() || !sigmas.isEmpty() || !ranges.isEmpty();
  }

  /** A class apart, because verifying its code loads the JSON library. */
  private static final class Encoder {
    static JsonNode encode(MarkMixin options) {
      if (options.type == null && !options.hasTableOptions()) {
        throw new Malformed(
            "name the feed's type: --type table --columns A,B --sigma 0.0005, --type image,"
                + " --type document, or --type opaque");
      }
      String type = options.type == null ? "table" : options.type.toLowerCase(Locale.ROOT);
      ObjectNode json = Json.object().put("type", type);
      if (type.equals("document")) {
        options.without.forEach(json.putArray("without")::add);
        if (options.equivalences != null) {
          json.set("equivalences", EquivalencesFile.read(options.equivalences));
        }
      } else if (options.hasDocumentOptions()) {
        throw new Malformed("--equivalences and --without go with --type document only");
      }
      if (type.equals("table")) {
        addColumns(options, json.putArray("columns"));
      } else if (options.hasTableOptions()) {
        throw new Malformed("--columns, --sigma and --range go with --type table only");
      }
      if (options.psnr != null) {
        if (!type.equals("image")) {
          throw new Malformed("--psnr goes with --type image only");
        }
        json.put("psnr", options.psnr);
      }
      return json;
    }

    private static void addColumns(MarkMixin options, ArrayNode array) {
      List<String> sigmas = options.sigmas;
      int count = options.columns.size();
      if (count == 0 || sigmas.isEmpty()) {
        throw new Malformed(
            "a table needs --columns and --sigma, such as --columns LAT,LON --sigma 0.0005");
      }
      if (sigmas.size() != 1 && sigmas.size() != count) {
        throw new Malformed(
            "--sigma has %s values for %s columns; give one, or one a column, with decimal points"
                .formatted(sigmas.size(), count));
      }
      Map<String, ObjectNode> byName = new HashMap<>();
      for (int i = 0; i < count; i++) {
        String name = options.columns.get(i).strip();
        String sigma = sigmas.get(sigmas.size() == 1 ? 0 : i).strip();
        byName.put(fold(name), array.addObject().put("name", name).put("sigma", sigma));
      }
      for (String range : options.ranges) {
        addRange(range, byName);
      }
    }

    private static void addRange(String range, Map<String, ObjectNode> byName) {
      int equals = range.lastIndexOf('=');
      String[] ends = range.substring(equals + 1).split(":", -1);
      if (equals < 0 || ends.length != 2) {
        throw new Malformed(
            "--range " + Malformed.quote(range) + " must be NAME=MIN:MAX, such as LAT=-90:90");
      }
      ObjectNode column = byName.remove(fold(range.substring(0, equals)));
      if (column == null) {
        throw new Malformed(
            "--range " + Malformed.quote(range) + " must name one of --columns, and each once");
      }
      if (!ends[0].isBlank()) {
        column.put("min", ends[0].strip());
      }
      if (!ends[1].isBlank()) {
        column.put("max", ends[1].strip());
      }
    }

    private static String fold(String name) {
      return name.strip().toLowerCase(Locale.ROOT);
    }
  }
}
