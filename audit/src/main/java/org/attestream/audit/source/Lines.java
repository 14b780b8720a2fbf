package org.attestream.audit.source;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.attestream.record.Entry;
import org.attestream.record.Malformed;
import org.jspecify.annotations.Nullable;

/**
 * Splits a stream into entries. A canonical entry holds no raw line end, so a byte-order mark,
 * carriage returns and blank lines can only come from copying, and are passed over.
 */
final class Lines implements LogSource.Cursor {
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

  private final InputStream in;
  private final byte[] buffer = new byte[4 * (Entry.MAX_BYTES + 1)];
  private int start;
  private int end;
  private long offset;
  private boolean terminated;

  Lines(InputStream in) {
    this.in = in;
  }

  /** Throws {@link Malformed} for a line that is far too long to be an entry. */
  @Override
  public byte @Nullable [] next() throws IOException {
    for (int stop = lineEnd(); stop > start || terminated; stop = lineEnd()) {
      int from = start;
      if (offset == 0 && stop >= 3 && Arrays.equals(buffer, 0, 3, BYTE_ORDER_MARK, 0, 3)) {
        from = 3;
      }
      int after = terminated ? stop + 1 : stop;
      offset += after - start;
      start = after;
      int to = stop > from && buffer[stop - 1] == '\r' ? stop - 1 : stop;
      if (to > from) {
        return Arrays.copyOfRange(buffer, from, to);
      }
    }
    return null;
  }

  private int lineEnd() throws IOException {
    for (int at = start; ; ) {
      while (at < end && buffer[at] != '\n') {
        at++;
      }
      terminated = at < end;
      if (terminated) {
        return at;
      }
      if (end - start == buffer.length) {
        throw new Malformed(
            "the line is longer than an entry's limit of " + Entry.MAX_BYTES + " bytes");
      }
      System.arraycopy(buffer, start, buffer, 0, end - start);
      end -= start;
      start = 0;
      at = end;
      int count = in.read(buffer, end, buffer.length - end);
      if (count < 0) {
        return end;
      }
      end += count;
    }
  }

  /** The number of bytes up to and including the last line that was returned. */
  long offset() {
    return offset;
  }

  /** Whether the last line that was returned ended in a line feed. */
  boolean terminated() {
    return terminated;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
