package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.attestream.api.Headers;
import org.attestream.record.Hash;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server that sends the client to a bucket. Both are stand-ins on loopback. */
class DirectDownloadIT {
  private static final byte[] DATA = "0123456789".getBytes(UTF_8);

  private final List<String> served = new CopyOnWriteArrayList<>();
  private final AtomicInteger expired = new AtomicInteger();

  @TempDir Path folder;
  private HttpServer server;
  private HttpServer bucket;

  private static HttpServer listen() throws IOException {
    HttpServer made =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    made.start();
    return made;
  }

  private static String address(HttpServer of) {
    return "http://127.0.0.1:" + of.getAddress().getPort();
  }

  @BeforeEach
  void start() throws IOException {
    server = listen();
    bucket = listen();
    String location = address(bucket) + "/object?signature=1";
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            if (exchange.getRequestHeaders().containsKey(Headers.DIRECT)) {
              served.add("redirect");
              exchange.getResponseHeaders().set("Location", location);
              exchange.sendResponseHeaders(307, -1);
            } else {
              serve("server", exchange);
            }
          }
        });
    bucket.createContext(
        "/",
        exchange -> {
          try (exchange) {
            if (expired.getAndDecrement() > 0) {
              exchange.sendResponseHeaders(403, -1);
            } else {
              serve("bucket", exchange);
            }
          }
        });
  }

  private void serve(String who, HttpExchange exchange) throws IOException {
    served.add(
        who
            + " "
            + exchange.getRequestHeaders().getFirst("Range")
            + " "
            + exchange.getRequestHeaders().getFirst("Authorization"));
    exchange.getResponseHeaders().set("Content-Range", "bytes 3-9/10");
    exchange.sendResponseHeaders(206, 7);
    exchange.getResponseBody().write(DATA, 3, 7);
  }

  @AfterEach
  void stop() {
    server.stop(0);
    bucket.stop(0);
  }

  private void resume() throws IOException {
    Path file = Files.writeString(folder.resolve("sealed"), "0123");
    try (FileChannel out = Trees.openFile(file)) {
      new Transport(URI.create(address(server)))
          .resume(
              Call.get("/").bearer("t"),
              new Continuation(
                  out,
                  DATA.length,
                  RunningHashes.ofOneFile(Hash.sha256(DATA)),
                  DownloadProgress.NONE));
    }
    assertThat(file).hasBinaryContent(DATA);
  }

  @Test
  void anExpiredAddressIsRenewedAndTheBucketGetsTheRangeWithoutTheToken() throws IOException {
    expired.set(1);
    resume();
    assertThat(served).containsExactly("redirect", "redirect", "bucket bytes=3- null");
  }

  @Test
  void theServerStandsInForABucketThatKeepsRefusing() throws IOException {
    expired.set(99);
    resume();
    assertThat(served).containsExactly("redirect", "redirect", "server bytes=3- Bearer t");
  }

  @Test
  void theServerStandsInForABucketThatIsDown() throws IOException {
    bucket.stop(0);
    resume();
    assertThat(served).containsExactly("redirect", "server bytes=3- Bearer t");
  }
}
