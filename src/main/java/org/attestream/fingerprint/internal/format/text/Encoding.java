package org.attestream.fingerprint.internal.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a file's bytes into text, and that text back into the same bytes. */
public record Encoding(Charset charset) {
  /** A stray byte in UTF-8 is held as this plus its value: a lone surrogate, which no text has. */
  private static final int STRAY = 0xDC00;

  private static final Pattern STRAYS = Pattern.compile("[\\x{DC80}-\\x{DCFF}]");

  public boolean keeps(byte[] bytes) {
    return Arrays.equals(encode(decode(bytes)), bytes);
  }

  public String decode(byte[] bytes) {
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

  public byte[] encode(String text) {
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
