package org.attestream.chain;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLDecoder;
import java.net.http.HttpRequest;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.attestream.record.Malformed;

/** An endpoint's address. Any part of it may be an API key, so no part is ever shown. */
final class RpcUrl {
  private static final int SHORTEST_SECRET = 5;
  private static final int MAX_SHOWN = 300;

  private final URI uri;
  private final List<String> parts;

  RpcUrl(URI uri) {
    if (uri.getHost() == null
        || uri.getPort() > 65_535
        || !String.valueOf(uri.getScheme()).matches("(?i)https?")) {
      throw new Malformed("the RPC URL must be http:// or https:// followed by a host");
    }
    this.uri = uri;
    String raw = uri.getRawSchemeSpecificPart();
    this.parts =
        Stream.of(raw, URLDecoder.decode(raw, UTF_8))
            .flatMap(Pattern.compile("[/?&=:@]")::splitAsStream)
            .filter(part -> part.length() >= SHORTEST_SECRET)
            .sorted(Comparator.comparing(String::length).reversed())
            .toList();
  }

  HttpRequest.Builder request() {
    HttpRequest.Builder request = HttpRequest.newBuilder(uri);
    if (uri.getUserInfo() != null) {
      request.header(
          "Authorization",
          "Basic " + Base64.getEncoder().encodeToString(uri.getUserInfo().getBytes(UTF_8)));
    }
    return request;
  }

  /** Makes an endpoint's own words safe to show: they may echo the URL, or drive a terminal. */
  String scrub(String text) {
    String safe = text.replace(uri.toString(), "***");
    for (String part : parts) {
      safe = safe.replace(part, "***");
    }
    return safe.substring(0, Math.min(safe.length(), MAX_SHOWN)).replaceAll("\\p{C}", " ");
  }
}
