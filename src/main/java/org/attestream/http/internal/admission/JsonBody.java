package org.attestream.http.internal.admission;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.body.AvailableByteBody;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.function.Function;
import org.attestream.http.Limits;
import org.attestream.record.Fields;
import org.attestream.record.Json;

/** A request's JSON body, not read yet. Micronaut's own binding would not enforce the limits. */
public record JsonBody(HttpRequest<?> request, Limits limits) {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  /**
   * Reads it as a JSON object, whatever its declared type. Blocks unless it {@link #hasArrived}.
   */
  public <T> T read(Function<Fields, T> reader) throws IOException {
    return Fields.read(Json.parse(bytes(), limits.jsonDepth()), "the request", reader);
  }

  /** The same, for a route whose fields are all optional, so that the body is too. */
  public <T> T readIfAny(Function<Fields, T> reader) throws IOException {
    byte[] bytes = bytes();
    return Fields.read(
        bytes.length == 0 ? Json.object() : Json.parse(bytes, limits.jsonDepth()),
        "the request",
        reader);
  }

  public boolean hasArrived() {
    return ((ServerHttpRequest<?>) request).byteBody() instanceof AvailableByteBody;
  }

  /** A client that stalls must not keep its thread. Most bodies have arrived, and need no timer. */
  private byte[] bytes() throws IOException {
    ReadDeadline deadline = hasArrived() ? null : new ReadDeadline(TIMEOUT);
    try (deadline;
        InputStream body = new BoundedBody(request, limits.jsonBytes())) {
      return body.readAllBytes();
    }
  }
}
