package org.attestream.fingerprint.table.json;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/** Reads one record into its branches. */
final class RecordParser {
  private static final int MAX_DEPTH = 100;
  private static final int MAX_VALUES = 500_000;
  private static final int MAX_CHARS = 1 << 25;

  private final JsonScanner json;
  private final List<Branch> branches = new ArrayList<>();
  private int values;
  private long chars;

  private RecordParser(JsonScanner json) {
    this.json = json;
  }

  /** The innermost branches of the record that {@code token} opens. */
  static List<Branch> parse(JsonScanner json, int token, String path) throws IOException {
    RecordParser parser = new RecordParser(json);
    parser.value(token, path, parser.branch(null), 0);
    parser.branches.removeIf(branch -> branch.forks);
    return parser.branches;
  }

  private Branch branch(@Nullable Branch parent) {
    Branch branch = new Branch(parent);
    branches.add(branch);
    return branch;
  }

  private void value(int token, String path, Branch branch, int depth) throws IOException {
    chars += path.length();
    if (depth > MAX_DEPTH || ++values > MAX_VALUES || chars > MAX_CHARS) {
      throw new Malformed(
          "a record has over %s values, %s characters or %s levels"
              .formatted(MAX_VALUES, MAX_CHARS, MAX_DEPTH));
    }
    switch (token) {
      case '{' -> object(path, branch, depth + 1);
      case '[' -> array(path, branch, depth + 1);
      case JsonScanner.STRING, JsonScanner.WORD -> {
        String text = json.text();
        chars += text.length();
        boolean isNull = token == JsonScanner.WORD && text.equals("null");
        branch.leaves.add(new Leaf(path, isNull ? "" : text, json.start(), json.offset()));
      }
      default -> throw expected("a value", token);
    }
  }

  private void object(String path, Branch branch, int depth) throws IOException {
    for (int token = json.next(); token != '}'; token = afterMember('}')) {
      if (token != JsonScanner.STRING) {
        throw expected("a name in quotes", token);
      }
      String key = json.text();
      int colon = json.next();
      if (colon != ':') {
        throw expected("a colon", colon);
      }
      // The members of a GeometryCollection are named as a lone geometry is.
      value(json.next(), key.equals("geometries") ? path : join(path, key), branch, depth);
    }
  }

  private void array(String path, Branch branch, int depth) throws IOException {
    int position = 0;
    for (int token = json.next(); token != ']'; token = afterMember(']')) {
      if (token == '{' || token == '[') {
        branch.forks = true;
        value(token, path, branch(branch), depth);
      } else {
        value(token, join(path, Integer.toString(position)), branch, depth);
      }
      position++;
    }
  }

  private int afterMember(char closing) throws IOException {
    int token = json.next();
    if (token != ',' && token != closing) {
      throw expected("a comma or " + closing, token);
    }
    return token == ',' ? json.next() : token;
  }

  private static String join(String path, String key) {
    return path.isEmpty() ? key : path + '.' + key;
  }

  static Malformed expected(String what, int token) {
    return new Malformed(token == JsonScanner.END ? "the file is cut off" : what + " is missing");
  }
}
