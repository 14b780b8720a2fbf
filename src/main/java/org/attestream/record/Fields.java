package org.attestream.record;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes typed values from a JSON object. Each error names the field. Not thread-safe. */
public final class Fields {
  private final JsonNode object;
  private final String path;
  private final List<String> asked = new ArrayList<>();

  private Fields(JsonNode object, String path) {
    if (!object.isObject()) {
      throw new Malformed(path + " must be a JSON object");
    }
    this.object = object;
    this.path = path;
  }

  /** Reads an object with {@code reader}, then refuses any field that it did not ask for. */
  public static <T> T read(JsonNode object, String name, Function<Fields, T> reader) {
    Fields fields = new Fields(object, name);
    T value = reader.apply(fields);
    for (Map.Entry<String, JsonNode> member : object.properties()) {
      if (!fields.asked.contains(member.getKey())) {
        throw new Malformed(name + " has an unknown field " + Malformed.quote(member.getKey()));
      }
    }
    return value;
  }

  /** Whether the field is there and not null. */
  public boolean has(String name) {
    asked.add(name);
    return object.hasNonNull(name);
  }

  public JsonNode node(String name) {
    if (!has(name)) {
      throw new Malformed(path + " needs the field \"" + name + "\"");
    }
    return object.get(name);
  }

  public <T> T object(String name, Function<Fields, T> reader) {
    return read(node(name), path + "." + name, reader);
  }

  public <T> List<T> list(String name, Function<JsonNode, T> element) {
    JsonNode array = node(name);
    if (!array.isArray()) {
      throw invalid(name, "must be an array");
    }
    List<T> values = new ArrayList<>(array.size());
    array.forEach(value -> values.add(element.apply(value)));
    return List.copyOf(values);
  }

  public String text(String name) {
    JsonNode value = node(name);
    if (!value.isTextual()) {
      throw invalid(name, "must be a string");
    }
    return value.textValue();
  }

  public @Nullable String optionalText(String name) {
    return has(name) ? text(name) : null;
  }

  /** A string, turned into a value by a parser that throws {@link Malformed}. */
  public <T> T text(String name, Function<String, T> parser) {
    String text = text(name);
    try {
      return parser.apply(text);
    } catch (Malformed e) {
      throw invalid(name, "is wrong: " + e.getMessage());
    }
  }

  /** A whole number that is not negative. */
  public long integer(String name) {
    return integer(name, node(name));
  }

  private long integer(String name, JsonNode value) {
    if (!value.isIntegralNumber() || value.longValue() < 0) {
      throw invalid(name, "must be a whole number that is not negative");
    }
    if (!value.canConvertToLong() || value.longValue() > Json.MAX_INTEGER) {
      throw invalid(name, "must be below 2^53");
    }
    return value.longValue();
  }

  /** False if the field is absent. */
  public boolean flag(String name) {
    if (has(name) && !node(name).isBoolean()) {
      throw invalid(name, "must be true or false");
    }
    return has(name) && node(name).booleanValue();
  }

  public RecordId id(String name) {
    return new RecordId(integer(name));
  }

  public @Nullable RecordId optionalId(String name) {
    return has(name) ? id(name) : null;
  }

  public List<RecordId> ids(String name) {
    return list(name, value -> new RecordId(integer(name, value)));
  }

  public Address address(String name) {
    return text(name, Address::parse);
  }

  public Hash hash(String name) {
    return text(name, Hash::parse);
  }

  private Malformed invalid(String name, String problem) {
    return new Malformed(path + "." + name + " " + problem);
  }
}
