package org.attestream.fingerprint.internal.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Tells how a file's text is encoded. The two settings decide which files are accepted and what
 * their version-1 copies hold, so neither may change.
 */
public enum CharsetDetector {
  /** For CSV and JSON. */
  RECORDS(8, "windows-31j GBK Big5 EUC-KR IBM850 x-MacRoman"),
  /** For running text, which may have few ASCII characters. */
  PROSE(16, "windows-1255 windows-1256 KOI8-R Shift_JIS windows-31j EUC-JP GBK Big5 EUC-KR");

  static final int HEAD_BYTES = 4096;

  private static final String FIRST_CODE_PAGES =
      "windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 ";
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Pattern OTHER_FORMAT =
      Pattern.compile("%PDF-|\\{\\\\rtf|PK\3\4|\37\213|\211PNG|\377\330\377|\320\317\21\340");

  /** Without a byte-order mark, UTF-16 has more than one zero in so many bytes. */
  private final int bytesPerZero;

  @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
  private final List<Charset> codePages;

  CharsetDetector(int bytesPerZero, String furtherCodePages) {
    this.bytesPerZero = bytesPerZero;
    this.codePages =
        Stream.of((FIRST_CODE_PAGES + furtherCodePages).split(" "))
            .filter(Charset::isSupported)
            .map(Charset::forName)
            .toList();
  }

  /** UTF-16 in either byte order, or else Latin-1, which gives a character for each byte. */
  Charset codeUnits(byte[] bytes) {
    int length = Math.min(bytes.length, HEAD_BYTES);
    int[] zeros = new int[2];
    for (int i = 0; i < length; i++) {
      zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    int first = length < 2 ? 0 : ((bytes[0] & 0xFF) << 8) | (bytes[1] & 0xFF);
    int many = length / bytesPerZero;
    if (first == 0xFFFE || (zeros[1] > many && zeros[1] > 8 * zeros[0])) {
      return StandardCharsets.UTF_16LE;
    }
    boolean big = first == 0xFEFF || (zeros[0] > many && zeros[0] > 8 * zeros[1]);
    return big ? StandardCharsets.UTF_16BE : StandardCharsets.ISO_8859_1;
  }

  /** False for well-known binary formats, and where over 1% of the characters are controls. */
  public boolean looksLikeText(byte[] bytes) {
    String head = new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), codeUnits(bytes));
    long controls = head.chars().filter(c -> c < '\t' || (c > '\r' && c < 0x1A)).count();
    return !OTHER_FORMAT.matcher(head).lookingAt() && controls * 100 <= head.length();
  }

  /** A legacy code page is told by how many of {@code expected} it shows; Western wins a tie. */
  public Encoding detect(byte[] bytes, List<String> expected) {
    Charset units = codeUnits(bytes);
    if (!units.equals(StandardCharsets.ISO_8859_1)) {
      return new Encoding(units);
    }
    String text = new String(bytes, UTF_8);
    long broken = text.chars().filter(c -> c == 0xFFFD).count();
    if (broken * 4 <= text.chars().filter(c -> c > 0x7F).count()) {
      return new Encoding(UTF_8);
    }
    Charset best = new Encoding(WESTERN).keeps(bytes) ? WESTERN : units;
    List<String> nonAscii =
        expected.stream().filter(form -> form.chars().anyMatch(c -> c > 0x7F)).limit(200).toList();
    long most = 0;
    for (Charset page : nonAscii.isEmpty() ? List.<Charset>of() : codePages) {
      String sample = new String(bytes, 0, Math.min(bytes.length, 1 << 17), page);
      long shown = nonAscii.stream().filter(sample::contains).count();
      if (shown > most) {
        most = shown;
        best = page;
      }
    }
    return new Encoding(best);
  }

  /** What a few bytes that are not UTF-16 may mean, likeliest first. */
  Stream<String> readings(byte[] bytes) {
    String utf8 = new String(bytes, UTF_8);
    return utf8.indexOf('\uFFFD') < 0
        ? Stream.of(utf8)
        : codePages.stream().map(page -> new String(bytes, page));
  }
}
