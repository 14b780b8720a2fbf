package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.attestream.api.ApiJson;
import org.attestream.api.Headers;
import org.attestream.api.Problem;
import org.attestream.record.Json;
import org.attestream.record.Signature;
import org.attestream.record.SigningKey;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;

/**
 * Stands between a client and the real server on loopback, and alters the answers it is told to.
 */
final class LyingProxy implements AutoCloseable {
  /** An answer on its way back. */
  static final class Reply {
    int status;
    byte[] body;
    boolean lost;

    ObjectNode json() {
      return (ObjectNode) Json.parse(body);
    }

    void set(Object json) {
      body = json.toString().getBytes(UTF_8);
    }
  }

  final List<String> requests = new CopyOnWriteArrayList<>();
  private final Map<String, Consumer<Reply>> lies = new ConcurrentHashMap<>();
  private final Map<String, Code> withheld = new ConcurrentHashMap<>();
  private final List<HttpRequest> kept = new CopyOnWriteArrayList<>();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final HttpServer server;
  private final URI real;
  private final SigningKey party;

  /** It holds the party's key, to sign in at the real server under that server's own address. */
  LyingProxy(URI real, SigningKey party) throws IOException {
    this.real = real;
    this.party = party;
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::forward);
    server.start();
  }

  URI uri() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  /** {@code request} is a pattern for the method and the path. */
  void alter(String request, Consumer<Reply> lie) {
    lies.put(request, lie);
  }

  void alterJson(String request, Consumer<ObjectNode> lie) {
    alter(
        request,
        reply -> {
          ObjectNode json = reply.json();
          lie.accept(json);
          reply.set(json);
        });
  }

  void alterOnce(String request, Consumer<Reply> lie) {
    alter(request, lie.andThen(reply -> lies.remove(request)));
  }

  /** Refuses the next such request without passing it on, and keeps it for {@link #release}. */
  void withholdOnce(String line, Code refusal) {
    withheld.put(line, refusal);
  }

  /** Passes on the first request that was withheld, and returns the real server's status. */
  int release() throws IOException, InterruptedException {
    return http.send(kept.remove(0), HttpResponse.BodyHandlers.discarding()).statusCode();
  }

  private void forward(HttpExchange exchange) throws IOException {
    try (exchange) {
      String line = exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath();
      requests.add(line);
      byte[] body = exchange.getRequestBody().readAllBytes();
      if (line.equals("POST /v1/sign-in")) {
        String message = readdress(Json.parse(body), uri(), real);
        String signature = party.sign(Signature.messageDigest(message)).toString();
        body = ApiJson.bytes(Map.of("message", message, "signature", signature));
      }
      HttpRequest.Builder request =
          HttpRequest.newBuilder(real.resolve(exchange.getRequestURI()))
              .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body));
      for (String name :
          List.of("Authorization", "Content-Type", "Idempotency-Key", Headers.VERSION)) {
        exchange
            .getRequestHeaders()
            .getOrDefault(name, List.of())
            .forEach(value -> request.header(name, value));
      }
      Code refusal = withheld.remove(line);
      if (refusal != null) {
        kept.add(request.build());
        byte[] problem = ApiJson.bytes(Problem.of(new Refusal(refusal, "not taken")));
        exchange.sendResponseHeaders(refusal.status(), problem.length);
        exchange.getResponseBody().write(problem);
        return;
      }
      HttpResponse<byte[]> response =
          http.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
      Reply reply = new Reply();
      reply.status = response.statusCode();
      reply.body = response.body();
      if (line.equals("POST /v1/sign-in/challenge")) {
        reply.set(Json.object().put("message", readdress(reply.json(), real, uri())));
      }
      Map.copyOf(lies)
          .forEach(
              (pattern, lie) -> {
                if (line.matches(pattern)) {
                  lie.accept(reply);
                }
              });
      if (!reply.lost) {
        exchange.sendResponseHeaders(reply.status, reply.body.length);
        exchange.getResponseBody().write(reply.body);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static String readdress(JsonNode json, URI from, URI to) {
    return json.path("message").asText().replace(from.getAuthority(), to.getAuthority());
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
