package org.attestream;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.attestream.chain.JsonRpc;
import org.attestream.chain.RpcRefusal;
import org.attestream.record.Json;

/** A loopback endpoint that passes requests to a real chain, except where a test says otherwise. */
public final class FaultyRpc implements AutoCloseable {
  public static final String API_KEY = "sekrit-api-key";

  /** Thrown by a fault to send exactly this HTTP answer. */
  public static final class Reply extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final int status;

    public Reply(int status, String body) {
      super(body);
      this.status = status;
    }

    public static Reply error(int code, String message) {
      ObjectNode body = Json.object();
      body.putObject("error").put("code", code).put("message", message);
      return new Reply(200, body.toString());
    }
  }

  /** Makes the result from the parameters, and from the real chain's result if it asks for it. */
  public interface Fault extends BiFunction<JsonNode, Supplier<JsonNode>, JsonNode> {}

  private final HttpServer server;
  private final JsonRpc real;
  private final Map<String, Fault> faults = new ConcurrentHashMap<>();

  public FaultyRpc(URI chain) throws IOException {
    real = new JsonRpc(chain);
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::handle);
    server.start();
  }

  public URI url() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/v3/" + API_KEY);
  }

  /** The method {@code *} stands for all that have no fault of their own. */
  public void on(String method, Fault fault) {
    faults.put(method, fault);
  }

  public void fail(String method, Reply reply) {
    on(
        method,
        (params, result) -> {
          throw reply;
        });
  }

  public void heal() {
    faults.clear();
  }

  private void handle(HttpExchange exchange) throws IOException {
    JsonNode request = Json.parse(exchange.getRequestBody().readAllBytes());
    String method = request.path("method").asText();
    List<JsonNode> params = new ArrayList<>();
    request.path("params").forEach(params::add);
    Fault fault = faults.getOrDefault(method, faults.getOrDefault("*", (p, r) -> r.get()));
    Reply reply;
    try {
      ObjectNode answer = Json.object().set("id", request.get("id"));
      answer.set(
          "result", fault.apply(request.path("params"), () -> real.call(method, params.toArray())));
      reply = new Reply(200, answer.toString());
    } catch (RpcRefusal e) {
      reply = Reply.error(e.code(), e.getMessage());
    } catch (Reply e) {
      reply = e;
    }
    try (exchange) {
      byte[] body = reply.getMessage().getBytes(UTF_8);
      exchange.sendResponseHeaders(reply.status, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
