package org.attestream.compatibility;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Describes JSON by its fields and their types. An array's items are merged under {@code []}. */
final class JsonShape {
  private JsonShape() {}

  static Surface describe(Surface surface, JsonNode value) {
    describe(surface, List.of(value));
    return surface;
  }

  private static void describe(Surface surface, List<JsonNode> values) {
    // All types make one trait, so a new one is a break. A field that was only null has none yet.
    String types =
        values.stream().map(JsonShape::type).distinct().sorted().collect(joining(" or "));
    surface.with(types, !types.equals("null"));
    Map<String, List<JsonNode>> parts = new LinkedHashMap<>();
    for (JsonNode value : values) {
      if (value.isArray()) {
        value.forEach(item -> parts.computeIfAbsent("[]", unused -> new ArrayList<>()).add(item));
      }
      for (Map.Entry<String, JsonNode> field : value.properties()) {
        parts.computeIfAbsent(field.getKey(), unused -> new ArrayList<>()).add(field.getValue());
      }
    }
    parts.forEach(
        (name, found) ->
            describe(
                surface
                    .part(name)
                    .with(
                        "always",
                        values.stream().allMatch(value -> !value.isObject() || value.has(name))
                            && !name.equals("[]")),
                found));
  }

  private static String type(JsonNode value) {
    return value.isIntegralNumber()
        ? "integer"
        : value.getNodeType().name().toLowerCase(Locale.ROOT);
  }
}
