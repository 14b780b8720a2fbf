package org.attestream.fingerprint.table.json;

import java.io.IOException;
import java.io.Reader;
import java.util.Set;
import org.attestream.record.Malformed;

/**
 * JSON's tokens and their places. Unlike a library's parser, it can go on after damage, which a
 * leak needs. Not thread-safe.
 */
final class JsonScanner {
  static final int END = -1;
  static final int STRING = '"';
  static final int WORD = 'w';

  private static final int MAX_TOKEN_CHARS = 1 << 22;
  private static final String PUNCTUATION = "{}[]:,";
  private static final Set<String> WORDS = Set.of("true", "false", "null", "NaN", "Infinity");

  private final Reader in;
  private final char[] buffer = new char[1 << 13];
  private final StringBuilder text = new StringBuilder();
  private long before;
  private int at;
  private int limit;
  private long line = 1;
  private long start;

  JsonScanner(Reader in) {
    this.in = in;
  }

  /** A punctuation mark, {@link #STRING}, {@link #WORD} or {@link #END}. */
  int next() throws IOException {
    int c = peek();
    // The record separator divides GeoJSON text sequences; old editors end a file with 0x1A.
    while (c == ' ' || c == '\n' || c == '\r' || c == '\t' || c == 0x1E || c == 0x1A) {
      skip();
      c = peek();
    }
    start = offset();
    if (c == END) {
      return END;
    }
    text.setLength(0);
    if (c == '"') {
      at++;
      string();
      return STRING;
    }
    if (PUNCTUATION.indexOf(c) >= 0) {
      at++;
      return c;
    }
    word();
    return WORD;
  }

  private void word() throws IOException {
    do {
      append(buffer[at++]);
    } while (peek() > ' ' && PUNCTUATION.indexOf(peek()) < 0);
    char first = text.charAt(0);
    if (first != '-' && (first < '0' || first > '9') && !WORDS.contains(text())) {
      throw new Malformed(Malformed.quote(text()) + " is not a JSON value");
    }
  }

  private void string() throws IOException {
    for (char c = inString(); c != '"'; c = inString()) {
      append(c == '\\' ? escape() : c);
    }
  }

  private char escape() throws IOException {
    char c = inString();
    if (c != 'u') {
      int known = "bfnrt".indexOf(c);
      return known < 0 ? c : "\b\f\n\r\t".charAt(known);
    }
    int code = 0;
    for (int i = 0; i < 4; i++) {
      int digit = Character.digit(inString(), 16);
      if (digit < 0) {
        throw new Malformed("an escape lacks its four hexadecimal digits");
      }
      code = 16 * code + digit;
    }
    return (char) code;
  }

  private char inString() throws IOException {
    int c = peek();
    if (c == END || c == '\n') {
      throw new Malformed("a string is never closed");
    }
    return buffer[at++];
  }

  private void append(char c) {
    if (text.length() == MAX_TOKEN_CHARS) {
      throw new Malformed("a value has over " + MAX_TOKEN_CHARS + " characters");
    }
    text.append(c);
  }

  /** Passes over characters, unread, up to the place given or the end. */
  void skipTo(long offset) throws IOException {
    while (offset() < offset && peek() != END) {
      skip();
    }
  }

  void skipToObject() throws IOException {
    while (peek() != END && peek() != '{') {
      skip();
    }
  }

  private void skip() {
    line += buffer[at++] == '\n' ? 1 : 0;
  }

  private int peek() throws IOException {
    if (at == limit) {
      before += limit;
      at = 0;
      limit = 0;
      limit = Math.max(0, in.read(buffer));
    }
    return at < limit ? buffer[at] : END;
  }

  /** The last word, or the last string without its quotes and escapes. */
  String text() {
    return text.toString();
  }

  /** Where the last token starts, in characters. */
  long start() {
    return start;
  }

  long offset() {
    return before + at;
  }

  long line() {
    return line;
  }
}
