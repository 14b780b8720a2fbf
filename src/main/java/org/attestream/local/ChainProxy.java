package org.attestream.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.attestream.chain.ChainUnavailable;
import org.attestream.record.Json;
import org.attestream.record.Malformed;

/**
 * A reverse proxy on the local chain's port. It delays each of anvil's answers until the chain is
 * saved, so no crash loses a block that anyone has seen.
 */
final class ChainProxy implements AutoCloseable {
  private static final int MAX_REQUEST_BYTES = 1 << 20;
  private static final int THREADS = 4;

  static {
    // Without it, every answer waits 40 ms for a delayed acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final URI anvil;
  private final Runnable save;

  ChainProxy(InetAddress host, int port, URI anvil, Runnable save) throws IOException {
    this.anvil = anvil;
    this.save = save;
    try {
      server = HttpServer.create(new InetSocketAddress(host, port), 0);
    } catch (BindException e) {
      throw new IOException(
          "the local chain cannot use port %s (%s); choose another with --chain-port"
              .formatted(port, e.getMessage()),
          e);
    }
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  URI url() {
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      exchange.getResponseHeaders().add("Access-Control-Allow-Origin", "*");
      exchange.getResponseHeaders().add("Access-Control-Allow-Headers", "content-type");
      byte[] request = exchange.getRequestBody().readNBytes(MAX_REQUEST_BYTES + 1);
      if (!exchange.getRequestMethod().equals("POST")) {
        exchange.sendResponseHeaders(exchange.getRequestMethod().equals("OPTIONS") ? 204 : 405, -1);
      } else if (request.length > MAX_REQUEST_BYTES) {
        exchange.sendResponseHeaders(413, -1);
      } else if (exchange.getRequestHeaders().containsKey("Origin") && !onlyReads(request)) {
        exchange.sendResponseHeaders(403, -1);
      } else {
        forward(request, exchange);
      }
    }
  }

  /** A verifier in a browser may read the chain, but no web page may rewrite it. */
  private static boolean onlyReads(byte[] request) {
    try {
      List<JsonNode> methods = Json.parse(request).findValues("method");
      return methods.stream()
          .allMatch(
              m ->
                  m.asText().matches("eth_(get\\w+|call|chainId|blockNumber|syncing)|net_version"));
    } catch (Malformed e) {
      return false;
    }
  }

  private void forward(byte[] request, HttpExchange exchange) throws IOException {
    int status;
    byte[] body;
    try {
      HttpResponse<byte[]> answer =
          client.send(
              HttpRequest.newBuilder(anvil)
                  .header("Content-Type", "application/json")
                  .timeout(Duration.ofMinutes(1))
                  .POST(HttpRequest.BodyPublishers.ofByteArray(request))
                  .build(),
              HttpResponse.BodyHandlers.ofByteArray());
      save.run();
      status = answer.statusCode();
      body = answer.body();
    } catch (IOException | UncheckedIOException | ChainUnavailable e) {
      ObjectNode answer = Json.object().put("jsonrpc", "2.0").putNull("id");
      answer
          .putObject("error")
          .put("code", -32603)
          .put("message", "the local chain has stopped or cannot be saved; restart it (" + e + ")");
      status = 503;
      body = answer.toString().getBytes(UTF_8);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return;
    }
    exchange.getResponseHeaders().add("Content-Type", "application/json");
    exchange.sendResponseHeaders(status, body.length);
    exchange.getResponseBody().write(body);
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdown();
  }
}
