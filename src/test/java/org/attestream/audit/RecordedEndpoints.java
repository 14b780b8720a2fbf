package org.attestream.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import org.attestream.record.Json;

/** Loopback RPC endpoints with fixed answers, which a web page may call. */
final class RecordedEndpoints implements AutoCloseable {
  private final HttpServer server;
  private int count;

  RecordedEndpoints() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.start();
  }

  /** Answers each method with the field of that name. */
  URI replaying(JsonNode results) {
    return add(
        exchange -> {
          JsonNode request = Json.parse(exchange.getRequestBody().readAllBytes());
          ObjectNode answer = Json.object().put("jsonrpc", "2.0");
          answer.set("id", request.get("id"));
          answer.set("result", results.get(request.get("method").asText()));
          send(exchange, 200, answer.toString());
        });
  }

  URI always(int status, String body) {
    return add(exchange -> send(exchange, status, body));
  }

  URI hangingUp() {
    return add(HttpExchange::close);
  }

  private URI add(HttpHandler handler) {
    String path = "/" + count++ + "/rpc";
    server.createContext(
        path,
        exchange -> {
          exchange.getResponseHeaders().set("Access-Control-Allow-Origin", "*");
          exchange.getResponseHeaders().set("Access-Control-Allow-Headers", "Content-Type");
          if (exchange.getRequestMethod().equals("OPTIONS")) {
            send(exchange, 200, "ok");
          } else {
            handler.handle(exchange);
          }
        });
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + path);
  }

  private static void send(HttpExchange exchange, int status, String body) throws IOException {
    try (exchange) {
      byte[] bytes = body.getBytes(UTF_8);
      exchange.sendResponseHeaders(status, bytes.length);
      exchange.getResponseBody().write(bytes);
    }
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
