package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.attestream.TestServer;
import org.attestream.api.Consistency;
import org.attestream.http.Http;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.SigningKey;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Go's sumdb/note and sumdb/tlog judge a real server, through audit/interop. */
class GoInteropIT {
  /** Two full tiles, a partial one, and a tile above them. */
  private static final int ENTRIES = 530;

  private static final Path GOPATH =
      Path.of(System.getenv().getOrDefault("ATTESTREAM_GOPATH", "/usr/share/gocode"));

  @TempDir static Path folder;
  private static TestServer server;

  private record Result(int exit, String output) {}

  @BeforeAll
  static void buildAndFillALog() throws Exception {
    assumeTrue(
        Files.isDirectory(GOPATH.resolve("src/golang.org/x/mod/sumdb"))
            || "true".equals(System.getenv("CI")),
        "needs Debian's golang-go and golang-golang-x-mod-dev");
    Result build = run("go", "build", "-o", folder.resolve("interop"), "audit/interop/main.go");
    assertThat(build.exit()).as(build.output()).isZero();
    server = TestServer.start();
    ProviderClient provider =
        AttestreamClient.connect(server.uri(), server.trust()).provider(server.providerToken());
    IntStream.range(0, ENTRIES)
        .forEach(
            i -> provider.createFeed(new FeedName("f" + i), Json.object().put("type", "opaque")));
  }

  @AfterAll
  static void stopServer() {
    if (server != null) {
      server.close();
    }
  }

  @Test
  void goAcceptsTheLog() throws Exception {
    Result result = check(server.uri());
    assertThat(result.exit()).as(result.output()).isZero();
    assertThat(result.output())
        .contains("tile/0/000\n", "tile/0/001\n", "tile/0/002.p/", "tile/1/000.p/2\n");
  }

  @Test
  void ourClientProvesConsistencyFromTheSameTiles() {
    ProofSource tiles = ProofSource.tiles(new Transport(server.uri()));
    Http auditor = new Http(server.uri(), server.auditorToken());
    for (int from : List.of(1, 100, 255, 256, 257, 512, 529)) {
      assertThat(tiles.consistency(from, ENTRIES).stream().map(Hash::new))
          .isEqualTo(
              auditor
                  .get("/v1/consistency?from=" + from + "&to=" + ENTRIES)
                  .as(Consistency.class)
                  .proof());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/log/checkpoint, checkpoint",
    "/log/tile/0/001, tiles",
    "/log/tile/0/002.*, tiles",
    "/log/tile/1/.*, tiles",
    "/v1/entries, tiles",
    "/v1/records/.*, inclusion",
    "/v1/consistency, consistency"
  })
  void goRejectsOneChangedValue(String path, String stage) throws Exception {
    try (LyingProxy proxy = new LyingProxy(server.uri(), SigningKey.random())) {
      String request = "GET " + path;
      switch (stage) {
        case "checkpoint" ->
            proxy.alter(
                request,
                reply -> reply.set(new String(reply.body, UTF_8).replaceFirst("\n5", "\n4")));
        case "tiles" -> proxy.alter(request, reply -> reply.body[20] ^= 1);
        case "inclusion" ->
            proxy.alterJson(
                request,
                json ->
                    json.put(
                        "proof",
                        json.get("proof")
                            .asText()
                            .replaceFirst("\n.{43}=\n", "\n" + "A".repeat(43) + "=\n")));
        default ->
            proxy.alterJson(request, json -> json.withArray("proof").set(0, Hash.ZERO.toString()));
      }
      Result result = check(proxy.uri());
      assertThat(result.exit()).as(result.output()).isEqualTo(1);
      assertThat(result.output()).contains("rejected: " + stage);
    }
  }

  private static Result check(URI uri) throws Exception {
    return run(
        folder.resolve("interop"), uri, server.trustFile(), server.data().resolve("auditor.token"));
  }

  private static Result run(Object... command) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
            .redirectErrorStream(true);
    builder
        .environment()
        .putAll(
            Map.of(
                "GO111MODULE",
                "off",
                "CGO_ENABLED",
                "0",
                "GOPATH",
                GOPATH.toString(),
                "GOCACHE",
                Path.of("target/go-cache").toAbsolutePath().toString()));
    Process process = builder.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Result(process.waitFor(), output);
  }
}
