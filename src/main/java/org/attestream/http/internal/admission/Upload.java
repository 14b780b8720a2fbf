package org.attestream.http.internal.admission;

import io.micronaut.http.HttpRequest;
import java.io.InputStream;
import java.util.Locale;
import org.attestream.http.Limits;
import org.attestream.record.Malformed;

/** A file that is a request's body. The client sends it no faster than it is read. */
public record Upload(HttpRequest<?> request, Limits limits) {
  public static Upload of(HttpRequest<?> request, Limits limits) {
    String type = String.valueOf(request.getHeaders().get("Content-Type"));
    if (type.toLowerCase(Locale.ROOT).startsWith("multipart/")) {
      throw new Malformed(
          "send the file itself as the body, not a multipart form: with curl, --data-binary @FILE");
    }
    return new Upload(request, limits);
  }

  /** Call it once. */
  public InputStream content() {
    return content(limits.fileBytes());
  }

  /** The same, for a route with a limit of its own. */
  public InputStream content(long maxBytes) {
    return new BoundedBody(request, maxBytes);
  }
}
