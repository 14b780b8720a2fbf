package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.attestream.api.Headers;
import org.attestream.record.Malformed;
import org.attestream.record.Upgrade;
import org.jspecify.annotations.Nullable;

/**
 * A request that is safe to send again as it stands.
 *
 * @param timeout how long the server may take to start its answer
 */
record Call(
    String method, String path, Map<String, String> headers, BodyPublisher body, Duration timeout) {
  private static final Duration QUICK = Duration.ofMinutes(1);
  private static final Duration SLOW = Duration.ofHours(2);

  static Call get(String path) {
    return new Call("GET", path, Map.of(), BodyPublishers.noBody(), QUICK);
  }

  static Call post(String path) {
    return new Call("POST", path, Map.of(), BodyPublishers.noBody(), QUICK);
  }

  static Call json(String method, String path, JsonNode body) {
    return new Call(
        method,
        path,
        Map.of("Content-Type", "application/json"),
        BodyPublishers.ofString(body.toString()),
        QUICK);
  }

  static Call upload(String path, byte[] content) {
    return new Call(
        "POST",
        path,
        Map.of("Content-Type", "application/octet-stream"),
        BodyPublishers.ofByteArray(content),
        QUICK);
  }

  static Call upload(String path, Path file) throws IOException {
    if (!Files.readAttributes(file, BasicFileAttributes.class).isRegularFile()) {
      throw new Malformed(file + " is not a regular file; save the data to a file first");
    }
    return new Call(
        "POST",
        path,
        Map.of("Content-Type", "application/octet-stream"),
        BodyPublishers.ofFile(file),
        SLOW);
  }

  static Call put(String path, BodyPublisher content) {
    return new Call("PUT", path, Map.of(), BodyPublishers.noBody(), SLOW).sending(content);
  }

  /** The same call with a file's bytes as its body. */
  Call sending(BodyPublisher content) {
    return new Call(method, path, headers, content, SLOW)
        .header("Content-Type", "application/octet-stream");
  }

  /** Adds a query parameter, unless its value is null. */
  Call query(String name, @Nullable Object value) {
    if (value == null) {
      return this;
    }
    String pair = name + "=" + URLEncoder.encode(value.toString(), UTF_8).replace("+", "%20");
    return new Call(method, path + (path.contains("?") ? "&" : "?") + pair, headers, body, timeout);
  }

  Call header(String name, String value) {
    Map<String, String> all = new HashMap<>(headers);
    all.put(name, value);
    return new Call(method, path, all, body, timeout);
  }

  Call bearer(String token) {
    return header("Authorization", "Bearer " + token);
  }

  /** For work that grows with a file, or waits for a chain. */
  Call slow() {
    return new Call(method, path, headers, body, SLOW);
  }

  HttpRequest to(URI server) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(server + path)).method(method, body).timeout(timeout);
    request.header(Headers.VERSION, Integer.toString(Upgrade.LATEST));
    headers.forEach(request::header);
    return request.build();
  }
}
