package org.attestream.http.internal.admission;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.body.ByteBody;
import java.io.IOException;
import java.io.InputStream;
import org.attestream.record.Malformed;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * A request's body, refused once it passes a limit or breaks off. It is opened by the first read,
 * so a client that expects 100 Continue sends nothing while its request is queued.
 */
final class BoundedBody extends InputStream {
  private final ByteBody source;
  private final long limit;
  private @Nullable InputStream body;
  private long count;

  BoundedBody(HttpRequest<?> request, long limit) {
    this.source = ((ServerHttpRequest<?>) request).byteBody();
    this.limit = limit;
    requireWithinLimit(request.getContentLength());
  }

  private void requireWithinLimit(long size) {
    if (size > limit) {
      throw new Refusal(
          Code.TOO_LARGE, "the body is larger than this server's limit of " + limit + " bytes");
    }
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) {
    if (body == null) {
      body = source.toInputStream();
    }
    int read;
    try {
      read = body.read(buffer, offset, length);
    } catch (IOException e) {
      throw new Malformed("the body broke off after " + count + " bytes; send it again");
    }
    count += Math.max(read, 0);
    requireWithinLimit(count);
    return read;
  }

  @Override
  public void close() throws IOException {
    if (body != null) {
      body.close();
    }
  }
}
