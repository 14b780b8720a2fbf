package org.attestream.cli.internal.shared;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.attestream.record.Json;
import org.attestream.record.Malformed;

/** Reads a provider's pairs of equivalent forms: one pair a line, or a JSON array of pairs. */
final class EquivalencesFile {
  private static final int MAX_BYTES = 1 << 20;
  private static final List<String> SEPARATORS = List.of("\t", "=", "＝", "|", ";", ",");

  /** Taken as a pair, a heading such as "from,to" would swap those words throughout the text. */
  private static final Pattern HEADING =
      Pattern.compile(
          "(?i)a|b|from|to|left|right|old|new|source|target|original|replacement|alternative|equivalent|(word|form|variant|term|option|phrase|column)["
              + " _]?[12ab]?");

  private EquivalencesFile() {}

  static JsonNode read(Path file) {
    String text = text(file).strip();
    if (text.startsWith("[")) {
      return Json.parse(text.getBytes(UTF_8));
    }
    ArrayNode pairs = Json.object().arrayNode();
    List<String> lines = text.lines().map(String::strip).toList();
    for (String line : lines) {
      if (line.startsWith("#") || line.startsWith("sep=") || line.matches("[\\s,;\"]*")) {
        continue;
      }
      List<String> forms =
          SEPARATORS.stream()
              .map(separator -> split(line, separator))
              .filter(parts -> parts.size() > 1)
              .findFirst()
              .orElse(List.of());
      if (forms.size() != 2) {
        throw new Malformed(
            file
                + ": the line "
                + Malformed.quote(line)
                + " must hold two forms, such as \"sofa = couch\"; start a comment or a title with"
                + " #");
      }
      if (!pairs.isEmpty() || !forms.stream().allMatch(HEADING.asMatchPredicate())) {
        pairs.addArray().add(forms.get(0)).add(forms.get(1));
      }
    }
    if (pairs.isEmpty()) {
      throw new Malformed(file + " holds no pairs; write one a line, such as \"sofa = couch\"");
    }
    return pairs;
  }

  /** The cells that hold something. A separator between double quotes is text. */
  private static List<String> split(String line, String separator) {
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    int start = 0;
    for (int at = 0; at <= line.length(); at++) {
      if (at == line.length() || (!quoted && line.startsWith(separator, at))) {
        cells.add(
            line.substring(start, at)
                .replaceAll("^\\h+|\\h+$", "")
                .replaceFirst("^\"(.*)\"$", "$1"));
        start = at + 1;
      } else if (line.charAt(at) == '"') {
        quoted = !quoted;
      }
    }
    return cells.stream().filter(cell -> !cell.isEmpty()).toList();
  }

  private static String text(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new Malformed(file + " is larger than 1 MiB; keep the most frequent pairs");
      }
      boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE;
      String text =
          (wide ? StandardCharsets.UTF_16 : UTF_8)
              .newDecoder()
              .decode(ByteBuffer.wrap(bytes))
              .toString();
      if (text.indexOf(0) >= 0) {
        throw new CharacterCodingException();
      }
      return text.replace("\uFEFF", "");
    } catch (CharacterCodingException e) {
      throw new Malformed(
          file + " does not state its encoding, and is not UTF-8; save it as UTF-8");
    } catch (IOException e) {
      throw new Malformed(
          "cannot read the equivalences in " + file + "; check that it is a readable file");
    }
  }
}
