package org.attestream.client;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import javax.net.ssl.SSLHandshakeException;
import org.attestream.api.Headers;
import org.attestream.api.Problem;
import org.attestream.internal.io.Retry;
import org.attestream.record.Json;
import org.attestream.record.Malformed;

/** Sends calls to one server, and again after a lost connection or a busy answer. Thread-safe. */
final class Transport {
  private static final long FIRST_PAUSE_MILLIS = 100;
  private static final int REDIRECT = 307;
  private static final int BUCKET_TRIES = 2;
  private static final int MAX_ANSWER_BYTES = 32 << 20;

  /** It follows no redirect, which could carry a token to another host. */
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(10))
          .build();

  private final URI server;

  /** Once the bucket has failed, files come through the server. */
  private volatile boolean bucketFailed;

  /** The place for a successful body. */
  interface Target {
    /** Called for each try whose status is a success. */
    void receive(HttpResponse<BodySink> response) throws IOException, InterruptedException;

    /** The request for the next try. */
    default Call ask(Call call) throws IOException {
      return call;
    }

    /** Whether the last try got further than any before it. */
    default boolean advanced() {
      return false;
    }
  }

  Transport(URI server) {
    this.server = normal(server);
  }

  /** One spelling for each server: lower case, no default port, no slash at the end. */
  static URI normal(URI server) {
    String scheme = String.valueOf(server.getScheme()).toLowerCase(Locale.ROOT);
    if (!scheme.matches("https?") || server.getHost() == null) {
      throw new Malformed("a server's address must start with http:// or https://");
    }
    int port = server.getPort();
    boolean usual = port == -1 || port == (scheme.equals("https") ? 443 : 80);
    return URI.create(
        scheme
            + "://"
            + server.getHost().toLowerCase(Locale.ROOT)
            + (usual ? "" : ":" + port)
            + server.getRawPath().replaceAll("/+$", ""));
  }

  URI server() {
    return server;
  }

  Answer send(Call call) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    Target target =
        response -> {
          body.reset();
          response.body().drainTo(Channels.newChannel(body), MAX_ANSWER_BYTES);
        };
    return new Answer(exchange(call, target), body.toByteArray());
  }

  /** Streams at most {@code limit} bytes into the file. */
  HttpResponse<?> download(Call call, FileChannel file, long limit) {
    return exchange(call, response -> response.body().drainTo(file.truncate(0), limit));
  }

  /**
   * Completes a file that never changes, from wherever it stops now or a connection breaks. The
   * server may send the client to a bucket for it.
   */
  HttpResponse<?> resume(Call call, Continuation file) {
    for (int failures = 0; !bucketFailed; ) {
      HttpResponse<?> response = exchange(call.header(Headers.DIRECT, "true"), file);
      if (response.statusCode() != REDIRECT) {
        return response;
      }
      // Each try asks the server for a new address, as the last may have expired.
      try {
        if (fromBucket(response.headers().firstValue("Location").orElse(""), file)) {
          return response;
        }
        failures++;
      } catch (IOException e) {
        failures = file.advanced() ? 0 : BUCKET_TRIES;
      } catch (InterruptedException e) {
        throw interrupted(e);
      }
      if (failures >= BUCKET_TRIES) {
        bucketFailed = true;
      }
    }
    return exchange(call, file);
  }

  /** The request carries the range, and nothing else of the call: above all, no token. */
  private boolean fromBucket(String location, Continuation file)
      throws IOException, InterruptedException {
    HttpRequest.Builder request;
    try {
      URI bucket = URI.create(location);
      if ("https".equals(server.getScheme()) && !"https".equals(bucket.getScheme())) {
        return false;
      }
      request = HttpRequest.newBuilder(bucket).timeout(Duration.ofMinutes(1));
    } catch (IllegalArgumentException e) {
      return false;
    }
    file.ask(Call.get("")).headers().forEach(request::header);
    BodySink sink = new BodySink();
    try {
      HttpResponse<BodySink> response = HTTP.send(request.build(), info -> sink);
      if (response.statusCode() / 100 != 2) {
        return false;
      }
      file.receive(response);
      return true;
    } finally {
      sink.abandon();
    }
  }

  private HttpResponse<BodySink> exchange(Call call, Target target) {
    try {
      for (int attempt = 1; ; attempt++) {
        long pause = FIRST_PAUSE_MILLIS << (attempt - 1);
        BodySink sink = new BodySink();
        try {
          HttpResponse<BodySink> response = HTTP.send(target.ask(call).to(server), info -> sink);
          if (response.statusCode() / 100 == 2) {
            target.receive(response);
            return response;
          }
          if (response.statusCode() == REDIRECT && call.headers().containsKey(Headers.DIRECT)) {
            return response;
          }
          ClientException error = error(response);
          if (!Retry.follows(attempt, response.statusCode())) {
            throw error;
          }
          String asked = response.headers().firstValue("Retry-After").orElse(null);
          pause = Math.max(pause, Retry.afterMillis(asked));
        } catch (IOException e) {
          if (target.advanced()) {
            attempt = 0;
            pause = 0;
          } else if (attempt == Retry.ATTEMPTS
              || e instanceof HttpTimeoutException
              || e instanceof SSLHandshakeException) {
            throw unreachable(e);
          }
        } finally {
          sink.abandon();
        }
        // Jitter keeps clients that were turned away together from returning together.
        Thread.sleep(pause + ThreadLocalRandom.current().nextLong(FIRST_PAUSE_MILLIS));
      }
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
  }

  private Unreachable interrupted(InterruptedException e) {
    Thread.currentThread().interrupt();
    return new Unreachable("interrupted while waiting for " + server, e);
  }

  private Unreachable unreachable(IOException e) {
    return new Unreachable(
        e instanceof ConnectException
            ? "cannot connect to " + server + "; check the address, and that the server is running"
            : "no answer from " + server + ": " + e.getMessage(),
        e);
  }

  private ClientException error(HttpResponse<BodySink> response)
      throws IOException, InterruptedException {
    int status = response.statusCode();
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    Problem problem;
    try {
      response.body().drainTo(Channels.newChannel(body), Json.MAX_BYTES);
      problem = new Answer(response, body.toByteArray()).as(Problem.class);
    } catch (Untrustworthy e) {
      return new Unreachable(
          server + " answered HTTP " + status + ", and not as an Attestream server does", e);
    }
    return status / 100 == 4 && status != 429
        ? new Refused(problem)
        : new Unreachable(server + " cannot answer now: " + problem.detail(), null);
  }
}
