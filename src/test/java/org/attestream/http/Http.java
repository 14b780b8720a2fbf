package org.attestream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.attestream.api.ApiJson;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import org.jspecify.annotations.Nullable;

/** Raw calls to a test server, with none of the client library's checks in the way. */
public record Http(URI server, @Nullable String token) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** A response. */
  public record Reply(HttpResponse<byte[]> response) {
    public int status() {
      return response.statusCode();
    }

    public String text() {
      return new String(response.body(), UTF_8);
    }

    public String header(String name) {
      return response.headers().firstValue(name).orElse("");
    }

    public JsonNode json() {
      try {
        return ApiJson.MAPPER.readTree(response.body());
      } catch (IOException e) {
        throw new UncheckedIOException(text(), e);
      }
    }

    public Reply ok() {
      assertThat(status()).as(text()).isBetween(200, 299);
      return this;
    }

    public Receipt receipt() {
      return Receipt.parse(ok().response.body());
    }

    public RecordId id() {
      return receipt().id();
    }

    public <T> T as(Class<T> type) {
      return ApiJson.MAPPER.convertValue(ok().json(), type);
    }

    /** The values of one field over a page's items. */
    public List<String> column(String field) {
      List<String> values = new ArrayList<>();
      ok().json().get("items").forEach(item -> values.add(item.get(field).asText()));
      return values;
    }

    public Reply refused(Code code) {
      assertThat(json().path("code").asText()).as(text()).isEqualTo(code.toString());
      assertThat(status()).isEqualTo(code.status());
      assertThat(header("Content-Type")).startsWith("application/problem+json");
      return this;
    }
  }

  public Reply get(String path) {
    return send("GET", path, new byte[0]);
  }

  public Reply post(String path, Object body) {
    return send("POST", path, body.toString().getBytes(UTF_8));
  }

  public Reply send(String method, String path, byte[] body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(server + path))
            .timeout(Duration.ofSeconds(60))
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    if (headers.length > 0) {
      request.headers(headers);
    }
    try {
      return new Reply(CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofByteArray()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
