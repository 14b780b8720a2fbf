package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Writes the RFC 8785 canonical form of JSON whose numbers are all safe integers. */
public final class CanonicalJson {
  private CanonicalJson() {}

  public static byte[] bytes(JsonNode value) {
    return text(value).getBytes(UTF_8);
  }

  public static String text(JsonNode value) {
    StringBuilder out = new StringBuilder(512);
    write(value, out);
    return out.toString();
  }

  private static void write(JsonNode value, StringBuilder out) {
    switch (value.getNodeType()) {
      case OBJECT -> writeObject(value, out);
      case ARRAY -> {
        out.append('[');
        for (int i = 0; i < value.size(); i++) {
          write(value.get(i), i == 0 ? out : out.append(','));
        }
        out.append(']');
      }
      case STRING -> writeString(value.textValue(), out);
      case NUMBER -> {
        long number = value.longValue();
        if (!value.isIntegralNumber()
            || !value.canConvertToLong()
            || number > Json.MAX_INTEGER
            || number < -Json.MAX_INTEGER) {
          throw new Malformed(value.asText() + " is not a whole number below 2^53");
        }
        out.append(number);
      }
      case BOOLEAN, NULL -> out.append(value.asText());
      default -> throw new IllegalArgumentException("not JSON: " + value.getNodeType());
    }
  }

  private static void writeObject(JsonNode object, StringBuilder out) {
    // Java orders strings by UTF-16 code units, as section 3.2.3 asks.
    List<Map.Entry<String, JsonNode>> members = new ArrayList<>(object.properties());
    members.sort(Map.Entry.comparingByKey());
    out.append('{');
    for (int i = 0; i < members.size(); i++) {
      writeString(members.get(i).getKey(), i == 0 ? out : out.append(','));
      write(members.get(i).getValue(), out.append(':'));
    }
    out.append('}');
  }

  private static void writeString(String text, StringBuilder out) {
    out.append('"');
    int plainFrom = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < 0x20 || c == '"' || c == '\\') {
        out.append(text, plainFrom, i).append(escape(c));
        plainFrom = i + 1;
      } else if (Character.isSurrogate(c) && !paired(text, i)) {
        throw new Malformed("the text " + Malformed.quote(text) + " holds half a surrogate pair");
      }
    }
    out.append(plainFrom == 0 ? text : text.substring(plainFrom)).append('"');
  }

  /** Whether every surrogate in the text is part of a pair. */
  static boolean isUnicode(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i)) && !paired(text, i)) {
        return false;
      }
    }
    return true;
  }

  private static boolean paired(String text, int at) {
    int first = Character.isHighSurrogate(text.charAt(at)) ? at : at - 1;
    return first >= 0
        && first + 1 < text.length()
        && Character.isSurrogatePair(text.charAt(first), text.charAt(first + 1));
  }

  private static String escape(char c) {
    return switch (c) {
      case '"' -> "\\\"";
      case '\\' -> "\\\\";
      case '\b' -> "\\b";
      case '\t' -> "\\t";
      case '\n' -> "\\n";
      case '\f' -> "\\f";
      case '\r' -> "\\r";
      default -> "\\u" + HexFormat.of().toHexDigits(c);
    };
  }
}
