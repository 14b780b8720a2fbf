package org.attestream.fingerprint.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.attestream.fingerprint.archive.Member;

/** Turns a file's bytes into text, and that text back into the same bytes. */
record Encoding(Charset charset) {
  private static final int HEAD_BYTES = 4096;
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Pattern OTHER_FORMAT =
      Pattern.compile("%PDF-|\\{\\\\rtf|PK\3\4|\37\213|\211PNG|\377\330\377|\320\317\21\340");

  /** A stray byte in UTF-8 is held as this plus its value: a lone surrogate, which no text has. */
  private static final int STRAY = 0xDC00;

  private static final Pattern STRAYS = Pattern.compile("[\\x{DC80}-\\x{DCFF}]");

  private static final List<Charset> CODE_PAGES =
      Stream.of(
              "windows-1252",
              "windows-1250",
              "windows-1251",
              "windows-1253",
              "windows-1254",
              "windows-1255",
              "windows-1256",
              "KOI8-R",
              "Shift_JIS",
              "windows-31j",
              "EUC-JP",
              "GBK",
              "Big5",
              "EUC-KR")
          .filter(Charset::isSupported)
          .map(Charset::forName)
          .toList();

  static boolean looksLikeText(byte[] bytes) {
    String head =
        new String(
            bytes,
            0,
            Math.min(bytes.length, HEAD_BYTES),
            wide(bytes).orElse(StandardCharsets.ISO_8859_1));
    long controls = head.chars().filter(c -> c < '\t' || (c > '\r' && c < 0x1A)).count();
    return !OTHER_FORMAT.matcher(head).lookingAt() && controls * 100 <= head.length();
  }

  /** A legacy code page is told by how many of {@code expected} it shows; Western wins a tie. */
  static Encoding of(Member file, byte[] bytes, List<String> expected) {
    if (bytes.length == 0) {
      throw file.unusable("the file is empty");
    }
    if (!looksLikeText(bytes)) {
      throw file.unusable(
          "this is not plain text or Markdown; save its text as .txt or .md in UTF-8");
    }
    Optional<Charset> wide = wide(bytes);
    if (wide.isPresent()) {
      return new Encoding(wide.get());
    }
    String text = new String(bytes, UTF_8);
    long broken = text.chars().filter(c -> c == 0xFFFD).count();
    if (broken * 4 <= text.chars().filter(c -> c > 0x7F).count()) {
      return new Encoding(UTF_8);
    }
    Encoding best =
        new Encoding(new Encoding(WESTERN).keeps(bytes) ? WESTERN : StandardCharsets.ISO_8859_1);
    List<String> telling =
        expected.stream().filter(form -> form.chars().anyMatch(c -> c > 0x7F)).limit(200).toList();
    long most = 0;
    for (Charset page : telling.isEmpty() ? List.<Charset>of() : CODE_PAGES) {
      String sample = new String(bytes, 0, Math.min(bytes.length, 1 << 17), page);
      long shown = telling.stream().filter(sample::contains).count();
      if (shown > most) {
        most = shown;
        best = new Encoding(page);
      }
    }
    return best;
  }

  private static Optional<Charset> wide(byte[] bytes) {
    int length = Math.min(bytes.length, HEAD_BYTES);
    int[] zeros = new int[2];
    for (int i = 0; i < length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    int first = length < 2 ? 0 : ((bytes[0] & 0xFF) << 8) | (bytes[1] & 0xFF);
    if (first == 0xFFFE || (zeros[1] > length / 16 && zeros[1] > 8 * zeros[0])) {
      return Optional.of(StandardCharsets.UTF_16LE);
    }
    boolean big = first == 0xFEFF || (zeros[0] > length / 16 && zeros[0] > 8 * zeros[1]);
    return big ? Optional.of(StandardCharsets.UTF_16BE) : Optional.empty();
  }

  boolean keeps(byte[] bytes) {
    return Arrays.equals(encode(decode(bytes)), bytes);
  }

  String decode(byte[] bytes) {
    if (!charset.equals(UTF_8)) {
      return new String(bytes, charset);
    }
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(bytes.length);
    while (decoder.decode(in, out, true).isError()) {
      out.put((char) (STRAY + (in.get() & 0xFF)));
    }
    return out.flip().toString();
  }

  byte[] encode(String text) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(text.length());
    int done = 0;
    for (Matcher stray = STRAYS.matcher(text); stray.find(); ) {
      if (stray.start() == 0 || !Character.isHighSurrogate(text.charAt(stray.start() - 1))) {
        out.writeBytes(text.substring(done, stray.start()).getBytes(charset));
        out.write(text.charAt(stray.start()) - STRAY);
        done = stray.end();
      }
    }
    out.writeBytes(text.substring(done).getBytes(charset));
    return out.toByteArray();
  }
}
