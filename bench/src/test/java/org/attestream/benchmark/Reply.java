package org.attestream.benchmark;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An HTTP answer. */
final class Reply {
  private static final String LENGTH = "\r\ncontent-length: ";

  private final int status;
  private final byte[] body;

  private Reply(int status, byte[] body) {
    this.status = status;
    this.body = body;
  }

  /** The answer that was read into the buffer; null until it is whole. */
  @SuppressWarnings("ByteBufferBackingArray") // Wire allocates it.
  static @Nullable Reply parse(ByteBuffer buffer) {
    byte[] bytes = buffer.array();
    for (int end = 4; end <= buffer.position(); end++) {
      if (bytes[end - 1] == '\n' && bytes[end - 3] == '\n') {
        String head = new String(bytes, 0, end, US_ASCII).toLowerCase(Locale.ROOT);
        int at = head.indexOf(LENGTH);
        if (at < 0) {
          throw new IllegalStateException("the answer has no length: " + head);
        }
        int length = Integer.parseInt(head, at + LENGTH.length(), head.indexOf('\r', at + 1), 10);
        return buffer.position() < end + length
            ? null
            : new Reply(
                Integer.parseInt(head, 9, 12, 10), Arrays.copyOfRange(bytes, end, end + length));
      }
    }
    return null;
  }

  int status() {
    return status;
  }

  byte[] body() {
    return body;
  }

  Reply expect(int expected) {
    if (status != expected) {
      throw new IllegalStateException(
          "expected status " + expected + ", found " + status + ": " + new String(body, UTF_8));
    }
    return this;
  }
}
