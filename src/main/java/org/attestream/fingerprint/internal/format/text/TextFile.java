package org.attestream.fingerprint.internal.format.text;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.Stream;
import org.attestream.fingerprint.UnusableFile;
import org.attestream.fingerprint.internal.container.DataFile;

/**
 * A text file, read so that writing the same characters back gives the same bytes. All but UTF-16
 * is read a byte to a character: digits and separators are ASCII in UTF-8 and in the legacy code
 * pages alike, so the code page need not be known.
 */
public record TextFile(DataFile source, Charset charset) {

  /** Exports hold the odd NUL; binary files hold many. */
  private static final int STRAY_NULS = 3;

  public static TextFile of(DataFile source) throws IOException {
    byte[] bytes = source.head(CharsetDetector.HEAD_BYTES);
    String head = new String(bytes, StandardCharsets.ISO_8859_1);
    TextFile file = new TextFile(source, CharsetDetector.RECORDS.codeUnits(bytes));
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

  private boolean isBytes() {
    return charset.equals(StandardCharsets.ISO_8859_1);
  }

  public Reader reader() throws IOException {
    return new InputStreamReader(source.open(), charset.newDecoder());
  }

  public Writer writer(OutputStream out) {
    return new OutputStreamWriter(out, charset.newEncoder());
  }

  /** The byte-order mark as {@link #reader} gives it. */
  public String byteOrderMark() {
    return isBytes() ? "\357\273\277" : "\uFEFF";
  }

  /** What characters from {@link #reader} may mean, likeliest first. */
  public Stream<String> readings(String raw) {
    if (!isBytes() || raw.chars().allMatch(c -> c < 0x80)) {
      return Stream.of(raw);
    }
    return CharsetDetector.RECORDS.readings(raw.getBytes(charset));
  }

  /** The likeliest meaning of characters from {@link #reader}, or from escapes among them. */
  public String decode(String raw) {
    int bits = 0;
    for (int i = 0; i < raw.length(); i++) {
      bits |= raw.charAt(i);
    }
    return bits < 0x80 || bits > 0xFF ? raw : readings(raw).findFirst().orElseThrow();
  }

  /** About so many of the first characters, whatever damage they have. */
  public String head(int chars) throws IOException {
    return new String(source.head(chars), charset);
  }

  public UnusableFile unusable(String problem) {
    return source.unusable(problem);
  }
}
