package org.attestream.fingerprint.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.record.Malformed;

/**
 * A text file, read so that writing the same characters back gives the same bytes. All but UTF-16
 * is read a byte to a character: digits and separators are ASCII in UTF-8 and in the legacy code
 * pages alike, so the code page need not be known.
 */
record TextFile(String name, Path path, Charset charset) {
  private static final int HEAD_BYTES = 4096;

  /** Exports hold the odd NUL; binary files hold many. */
  private static final int STRAY_NULS = 3;

  private static final List<Charset> CODE_PAGES =
      Stream.of(
              "windows-1252",
              "windows-1250",
              "windows-1251",
              "windows-1253",
              "windows-1254",
              "windows-31j",
              "GBK",
              "Big5",
              "EUC-KR",
              "IBM850",
              "x-MacRoman")
          .filter(Charset::isSupported)
          .map(Charset::forName)
          .toList();

  static TextFile of(String name, Path path) throws IOException {
    String head;
    try (InputStream in = Files.newInputStream(path)) {
      head = new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
    }
    TextFile file = new TextFile(name, path, detect(head));
    if (head.isEmpty()) {
      throw file.unusable("the file is empty");
    }
    if (head.startsWith("PK\3\4") || head.startsWith("\37\213")) {
      throw file.unusable("this is a workbook or an archive; unpack it, or save it as CSV");
    }
    if (head.split(file.isBytes() ? "\0" : "\0\0\0", -1).length - 1 > STRAY_NULS) {
      throw file.unusable("this is not text in a known encoding; save it as CSV in UTF-8");
    }
    return file;
  }

  private static Charset detect(String head) {
    int[] zeros = new int[2];
    for (int i = 0; i < head.length(); i++) {
      zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
    }
    int many = head.length() / 8;
    if (head.startsWith("\377\376") || (zeros[1] > many && zeros[1] > 8 * zeros[0])) {
      return StandardCharsets.UTF_16LE;
    }
    if (head.startsWith("\376\377") || (zeros[0] > many && zeros[0] > 8 * zeros[1])) {
      return StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.ISO_8859_1;
  }

  private boolean isBytes() {
    return charset.equals(StandardCharsets.ISO_8859_1);
  }

  Reader reader() throws IOException {
    return new InputStreamReader(Files.newInputStream(path), charset.newDecoder());
  }

  Writer writer(OutputStream out) {
    return new OutputStreamWriter(out, charset.newEncoder());
  }

  /** The byte-order mark as {@link #reader} gives it. */
  String byteOrderMark() {
    return isBytes() ? "\357\273\277" : "\uFEFF";
  }

  /** What characters from {@link #reader} may mean, likeliest first. */
  Stream<String> readings(String raw) {
    if (!isBytes() || raw.chars().allMatch(c -> c < 0x80)) {
      return Stream.of(raw);
    }
    byte[] bytes = raw.getBytes(charset);
    String utf8 = new String(bytes, UTF_8);
    return utf8.indexOf('\uFFFD') < 0
        ? Stream.of(utf8)
        : CODE_PAGES.stream().map(page -> new String(bytes, page));
  }

  /** The likeliest meaning of characters from {@link #reader}, or from escapes among them. */
  String decode(String raw) {
    int bits = 0;
    for (int i = 0; i < raw.length(); i++) {
      bits |= raw.charAt(i);
    }
    return bits < 0x80 || bits > 0xFF ? raw : readings(raw).findFirst().orElseThrow();
  }

  /** About so many of the first characters, whatever damage they have. */
  String head(int chars) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      return new String(in.readNBytes(chars), charset);
    }
  }

  UnusableFile unusable(String problem) {
    return unusable(name, problem);
  }

  static UnusableFile unusable(String name, String problem) {
    return new UnusableFile(Malformed.quote(name) + ": " + problem);
  }
}
