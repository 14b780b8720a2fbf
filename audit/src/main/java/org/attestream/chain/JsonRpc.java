package org.attestream.chain;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import javax.net.ssl.SSLException;
import org.attestream.record.Json;

/**
 * JSON-RPC over HTTP. Every failure is a {@link ChainUnavailable} with no cause attached, because
 * the JDK's exceptions name the URL. Thread-safe.
 */
public final class JsonRpc {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final int MAX_ANSWER_BYTES = 16 << 20;
  private static final int RATE_LIMIT_ATTEMPTS = 9;
  private static final int FAULT_ATTEMPTS = 3;
  private static final long FIRST_PAUSE_MILLIS = 100;
  private static final long MAX_PAUSE_MILLIS = 30_000;
  private static final String RATE_LIMITED =
      "rate.?limit|too many requests|request (rate|limit|count)|per second|^limit exceeded";

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(10))
          .build();

  private final RpcUrl url;
  private final int maxAnswerBytes;
  private final LongConsumer pause;
  private final AtomicLong ids = new AtomicLong();

  public JsonRpc(URI url) {
    this(url, MAX_ANSWER_BYTES);
  }

  public JsonRpc(URI url, int maxAnswerBytes) {
    this(url, maxAnswerBytes, JsonRpc::sleep);
  }

  JsonRpc(URI url, int maxAnswerBytes, LongConsumer pause) {
    this.url = new RpcUrl(url);
    this.maxAnswerBytes = maxAnswerBytes;
    this.pause = pause;
  }

  /**
   * Returns the result, which may be JSON null. A request may be repeated, so must be idempotent.
   */
  public JsonNode call(String method, Object... params) {
    long id = ids.incrementAndGet();
    ObjectNode request = Json.object().put("jsonrpc", "2.0").put("id", id).put("method", method);
    request.set("params", JSON.valueToTree(params));
    for (int attempt = 1; ; attempt++) {
      long millis = FIRST_PAUSE_MILLIS << (attempt - 1);
      int attempts = FAULT_ATTEMPTS;
      try {
        HttpResponse<byte[]> response = post(request);
        String retryAfter = response.headers().firstValue("Retry-After").orElse("");
        if (retryAfter.matches("[0-9]{1,6}")) {
          millis = Math.max(millis, 1000 * Long.parseLong(retryAfter));
        }
        if (response.statusCode() == 429) {
          attempts = RATE_LIMIT_ATTEMPTS;
          throw new ChainUnavailable("the RPC endpoint keeps limiting our rate; try again later");
        }
        return result(method, id, response);
      } catch (ChainUnavailable e) {
        if (e instanceof RpcRefusal refusal) {
          attempts = refusal.code() == 429 || refusal.says(RATE_LIMITED) ? RATE_LIMIT_ATTEMPTS : 1;
        }
        if (attempt >= attempts || millis > MAX_PAUSE_MILLIS) {
          throw e;
        }
      }
      pause.accept(millis + ThreadLocalRandom.current().nextLong(millis / 4));
    }
  }

  private JsonNode result(String method, long id, HttpResponse<byte[]> response) {
    JsonNode answer;
    try {
      answer = JSON.readTree(response.body());
    } catch (IOException e) {
      answer = Json.object();
    }
    JsonNode error = answer.path("error");
    if (error.isObject()) {
      throw new RpcRefusal(
          method, error.path("code").asInt(), url.scrub(error.path("message").asText()));
    }
    if (response.statusCode() != 200) {
      throw new ChainUnavailable(
          "the RPC endpoint answered HTTP " + response.statusCode() + "; check its URL and key");
    }
    if (!answer.has("result") || answer.path("id").asLong() != id) {
      throw ChainUnavailable.nonsense("not a JSON-RPC answer to " + method);
    }
    return answer.path("result");
  }

  /** The time limit covers the body too, which a stalled endpoint may never finish. */
  private HttpResponse<byte[]> post(ObjectNode body) {
    HttpRequest request =
        url.request()
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body.toString()))
            .build();
    Future<HttpResponse<byte[]>> response =
        HTTP.sendAsync(request, info -> new LimitedBody(maxAnswerBytes));
    try {
      return response.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      throw new ChainUnavailable(
          "the RPC endpoint gave no answer in " + TIMEOUT.toSeconds() + " s");
    } catch (ExecutionException e) {
      Throwable cause = e.getCause();
      if (cause instanceof ChainUnavailable unavailable) {
        throw unavailable;
      }
      String why =
          cause instanceof ConnectException
              ? "no connection"
              : cause instanceof SSLException ? "TLS failed" : "the connection broke or timed out";
      throw new ChainUnavailable(
          "could not reach the RPC endpoint (" + why + "); check its URL and that it is running");
    } catch (InterruptedException e) {
      throw interrupted();
    } finally {
      response.cancel(true);
    }
  }

  private static void sleep(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  private static ChainUnavailable interrupted() {
    Thread.currentThread().interrupt();
    return new ChainUnavailable("interrupted while waiting for the RPC endpoint");
  }
}
