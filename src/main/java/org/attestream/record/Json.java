package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON that comes from outside. It refuses whatever two readers could understand differently:
 * duplicate keys, fractions, integers that a double cannot hold, and broken text.
 */
public final class Json {
  /** The largest integer that every JSON reader holds exactly and tells from its neighbours. */
  public static final long MAX_INTEGER = (1L << 53) - 1;

  public static final int MAX_DEPTH = 16;
  public static final int MAX_BYTES = 1 << 20;

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final JsonFactory PARSERS = new JsonFactory();

  private Json() {}

  public static ObjectNode object() {
    return NODES.objectNode();
  }

  /** Reads a document in UTF-8 or UTF-16, with or without a byte-order mark. */
  public static JsonNode parse(byte[] bytes) {
    return parse(bytes, MAX_DEPTH);
  }

  public static JsonNode parse(byte[] bytes, int maxDepth) {
    return document(bytes, parser -> read(parser, maxDepth));
  }

  /**
   * The top-level keys, which tell what a document claims to be. It must be JSON within the limits,
   * but may hold keys and values that {@link #parse} refuses.
   */
  public static Set<String> keys(byte[] bytes) {
    return document(
        bytes,
        parser -> {
          Set<String> keys = new HashSet<>();
          while (!parser.getParsingContext().inRoot()) {
            int depth = parser.getParsingContext().getNestingDepth();
            if (depth > MAX_DEPTH) {
              throw tooDeep(parser);
            }
            if (parser.nextToken() == JsonToken.FIELD_NAME && depth == 1) {
              keys.add(parser.getText());
            }
          }
          return keys;
        });
  }

  private interface ValueReader<T> {
    T read(JsonParser atFirstToken) throws IOException;
  }

  private static <T> T document(byte[] bytes, ValueReader<T> reader) {
    if (bytes.length > MAX_BYTES) {
      throw new Malformed("the JSON is too large: the limit is " + MAX_BYTES + " bytes");
    }
    try (JsonParser parser = PARSERS.createParser(decode(bytes))) {
      if (parser.nextToken() == null) {
        throw new Malformed("expected JSON, found nothing");
      }
      T value = reader.read(parser);
      if (parser.nextToken() != null) {
        throw new Malformed("more text follows the JSON value" + where(parser.currentLocation()));
      }
      return value;
    } catch (JsonProcessingException e) {
      throw new Malformed("not valid JSON" + where(e.getLocation()) + ": " + cause(e));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Names what hand editing leaves behind, and drops the parser's advice to programmers. */
  private static String cause(JsonProcessingException e) {
    String message = String.valueOf(e.getOriginalMessage());
    if (message.startsWith("Unexpected character ('/'")) {
      return "JSON has no comments; remove this one";
    }
    if (message.startsWith("Unexpected character ('`'")) {
      return "remove the Markdown backticks around the JSON";
    }
    if (message.matches(
        "Unexpected character \\('[}\\]]'.*(field name|expected a (valid )?value).*")) {
      return "a value is missing before the closing bracket, or there is a comma too many";
    }
    return message
        .replaceAll("(?s)(\\s*\\((start marker|for \\w+ starting) at|: enable `).*", "")
        .replaceAll("[\\p{Cc}\\p{Cs}]", "?");
  }

  /** JSON starts with an ASCII character, so its first two bytes tell the encoding. */
  private static String decode(byte[] bytes) {
    Charset charset = UTF_8;
    if (bytes.length >= 2) {
      if (bytes[0] == 0 || (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF)) {
        charset = StandardCharsets.UTF_16BE;
      } else if (bytes[1] == 0 || (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE)) {
        charset = StandardCharsets.UTF_16LE;
      }
    }
    try {
      String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      throw new Malformed("the JSON is not valid " + charset + " text; save it as UTF-8");
    }
  }

  private static JsonNode read(JsonParser parser, int depthLeft) throws IOException {
    JsonToken token = parser.currentToken();
    if (token.isStructStart() && depthLeft == 0) {
      throw tooDeep(parser);
    }
    return switch (token) {
      case START_OBJECT -> readObject(parser, depthLeft);
      case START_ARRAY -> {
        ArrayNode array = NODES.arrayNode();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          array.add(read(parser, depthLeft - 1));
        }
        yield array;
      }
      case VALUE_STRING -> NODES.textNode(readText(parser));
      case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> NODES.numberNode(readInteger(parser));
      case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(token == JsonToken.VALUE_TRUE);
      default -> NODES.nullNode();
    };
  }

  private static ObjectNode readObject(JsonParser parser, int depthLeft) throws IOException {
    ObjectNode object = object();
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      String key = readText(parser);
      parser.nextToken();
      if (object.replace(key, read(parser, depthLeft - 1)) != null) {
        throw new Malformed(
            "duplicate key " + Malformed.quote(key) + where(parser.currentLocation()));
      }
    }
    return object;
  }

  /** An escape can spell half a surrogate pair, which has no UTF-8 form to hash or store. */
  private static String readText(JsonParser parser) throws IOException {
    String text = parser.getText();
    if (!CanonicalJson.isUnicode(text)) {
      throw new Malformed(
          "the text "
              + Malformed.quote(text)
              + where(parser.currentLocation())
              + " holds half a surrogate pair");
    }
    return text;
  }

  /** A reformatter may spell 1000 as 1000.0 or 1e3. The value counts, not its spelling. */
  private static long readInteger(JsonParser parser) throws IOException {
    if (parser.currentToken() == JsonToken.VALUE_NUMBER_INT && parser.getTextLength() < 16) {
      return parser.getLongValue();
    }
    try {
      long value = new BigDecimal(parser.getText()).longValueExact();
      if (-MAX_INTEGER <= value && value <= MAX_INTEGER) {
        return value;
      }
    } catch (ArithmeticException | NumberFormatException e) {
      throw notAnInteger(parser);
    }
    throw notAnInteger(parser);
  }

  private static Malformed tooDeep(JsonParser parser) {
    return new Malformed("the JSON is nested too deeply" + where(parser.currentLocation()));
  }

  private static Malformed notAnInteger(JsonParser parser) throws IOException {
    return new Malformed(
        "the number "
            + Malformed.quote(parser.getText())
            + where(parser.currentLocation())
            + " is not a whole number below 2^53; write decimals as strings");
  }

  private static String where(@Nullable JsonLocation at) {
    return at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
  }
}
