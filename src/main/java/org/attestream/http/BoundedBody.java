package org.attestream.http;

import java.io.IOException;
import java.io.InputStream;
import org.attestream.record.Malformed;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/** A request's body, refused once it passes a limit or breaks off. */
final class BoundedBody extends InputStream {
  private final InputStream body;
  private final long limit;
  private long count;

  BoundedBody(InputStream body, long limit) {
    this.body = body;
    this.limit = limit;
  }

  static Refusal tooLarge(long limit) {
    return new Refusal(
        Code.TOO_LARGE, "the body is larger than this server's limit of " + limit + " bytes");
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) {
    int read;
    try {
      read = body.read(buffer, offset, length);
    } catch (IOException e) {
      throw new Malformed("the body broke off after " + count + " bytes; send it again");
    }
    count += Math.max(read, 0);
    if (count > limit) {
      throw tooLarge(limit);
    }
    return read;
  }

  @Override
  public void close() throws IOException {
    body.close();
  }
}
