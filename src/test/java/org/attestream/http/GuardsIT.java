package org.attestream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.attestream.Eventually;
import org.attestream.TestServer;
import org.attestream.access.AccessSettings;
import org.attestream.api.Session;
import org.attestream.client.AttestreamClient;
import org.attestream.client.ProviderClient;
import org.attestream.client.Published;
import org.attestream.client.Refused;
import org.attestream.record.Address;
import org.attestream.record.Early;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.rules.Code;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server with tight limits, made busy by uploads that wait for their bodies. */
class GuardsIT {
  private static final int REQUESTS = 6;
  private static TestServer server;
  private static Http provider;

  @BeforeAll
  static void start() {
    server =
        TestServer.start(
            settings ->
                settings
                    .limits(new Limits(1000, 1024, 4, 2))
                    .capacity(new Capacity(REQUESTS, 16, 1, 1, 0, Duration.ZERO))
                    .access(
                        new AccessSettings(
                            URI.create("https://data.example.com"), 10, 2, Duration.ofDays(365))));
    provider = new Http(server.uri(), server.providerToken());
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  /** An admitted request that holds its place. Earlier ones may still be giving theirs back. */
  private static RawRequest stalled(String path) {
    String headers =
        "Host: localhost\r\nExpect: 100-continue\r\nAuthorization: Bearer "
            + server.providerToken()
            + "\r\n";
    AtomicReference<RawRequest> admitted = new AtomicReference<>();
    Eventually.holds(
        () -> {
          try {
            RawRequest request = new RawRequest(server.uri(), "POST", path, headers, 2);
            if (request.isAskedForItsBody()) {
              admitted.set(request);
              return true;
            }
            request.close();
            return false;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    return admitted.get();
  }

  /** Takes all the places that a limit allows, after which the probe must be refused. */
  private static List<RawRequest> occupy(String path, int places, Supplier<Http.Reply> probe) {
    List<RawRequest> held = Stream.generate(() -> stalled(path)).limit(places).toList();
    assertThat(probe.get().refused(Code.BUSY).header("Retry-After")).isEqualTo("1");
    return held;
  }

  private static void drop(List<RawRequest> held, Supplier<Http.Reply> probe) throws IOException {
    for (RawRequest request : held) {
      request.close();
    }
    Eventually.holds(() -> probe.get().status() != 429);
  }

  /** The client pauses only after a refusal, before it tries again. */
  private static boolean isBackingOff(Thread client) {
    return Stream.of(client.getStackTrace())
        .anyMatch(
            frame ->
                frame.getClassName().equals(Thread.class.getName())
                    && frame.getMethodName().equals("sleep"));
  }

  @Test
  void bodiesAndPagesKeepToTheConfiguredLimits() {
    TestFeed feed = TestFeed.on(server);
    feed.publish(2);
    provider
        .post("/v1/feeds/" + feed.name() + "/datasets", "x".repeat(1001))
        .refused(Code.TOO_LARGE);
    provider.post("/v1/feeds", " ".repeat(1025)).refused(Code.TOO_LARGE);
    assertThat(provider.post("/v1/feeds", "{\"feed\":[[[[1]]]]}").refused(Code.MALFORMED).text())
        .containsAnyOf("deep", "nest");
    assertThat(provider.get("/v1/records?limit=1000").column("id")).hasSize(2);
  }

  @Test
  void theClientHearsWhyALargeUploadIsRefused(@TempDir Path folder) throws IOException {
    TestFeed feed = TestFeed.on(server);
    Path file = Files.write(folder.resolve("data"), new byte[32 << 20]);
    ProviderClient client =
        AttestreamClient.connect(server.uri(), server.trust()).provider(server.providerToken());
    assertThatThrownBy(() -> client.publish(feed.name(), file))
        .isInstanceOfSatisfying(
            Refused.class, refused -> assertThat(refused.is(Code.TOO_LARGE)).isTrue());
  }

  @Test
  void theClientOutwaitsABusyServer(@TempDir Path folder) throws Exception {
    TestFeed feed = TestFeed.on(server);
    Supplier<Http.Reply> probe = () -> provider.post("/v1/feeds/absent/datasets", "x");
    ProviderClient client =
        AttestreamClient.connect(server.uri(), server.trust()).provider(server.providerToken());
    Path file = Files.writeString(folder.resolve("data"), "patient");
    List<RawRequest> held = occupy("/v1/feeds/" + feed.name() + "/datasets", 1, probe);
    assertThat(provider.post("/v1/feeds/absent/traces", "x").status()).isEqualTo(404);
    FutureTask<Published> publishing = new FutureTask<>(() -> client.publish(feed.name(), file));
    Thread publisher = new Thread(publishing);
    publisher.start();
    Eventually.holds(() -> publishing.isDone() || isBackingOff(publisher));
    assertThat(publishing).isNotDone();
    for (RawRequest request : held) {
      request.close();
    }
    assertThat(List.of(publishing.get().receipt().id().toString()))
        .isEqualTo(feed.records(Kind.PREPARATION));
  }

  @Test
  void tracesAndEvidenceShareTheirTurns() throws Exception {
    TestFeed feed = TestFeed.on(server);
    Supplier<Http.Reply> probe = () -> provider.post("/v1/feeds/absent/evidence", "x");
    drop(occupy("/v1/feeds/" + feed.name() + "/traces", 1, probe), probe);
  }

  @Test
  void requestsPastTheLimitAreRefusedUntilConnectionsDrop() throws Exception {
    Supplier<Http.Reply> probe = () -> provider.get("/v1/feeds");
    List<RawRequest> held = occupy("/v1/feeds", REQUESTS, probe);
    provider.get("/health/live").ok();
    drop(held, probe);

    // Every place has come back, not just the one that the probe took.
    for (RawRequest request : occupy("/v1/feeds", REQUESTS, probe)) {
      try (request) {
        assertThat(request.finish("{}".getBytes(UTF_8))).startsWith("HTTP/1.1 400");
      }
    }
  }

  @Test
  void signInNamesThePublicUrlAndIsRateLimited() {
    server.clock().advance(Duration.ofMinutes(1));
    server.clock().freezeAt(server.clock().millis());
    Address address = SigningKey.random().address();
    for (int i = 0; i < 10; i++) {
      assertThat(Party.challenge(provider, address))
          .startsWith("data.example.com wants")
          .contains("URI: https://data.example.com\n");
    }
    assertThat(provider.post("/v1/sign-in", "{}").refused(Code.BUSY).header("Retry-After"))
        .isEqualTo("6");
    server.clock().advance(Duration.ofSeconds(6));
    Party.challenge(provider, address);
    provider.post("/v1/sign-in/challenge", "{}").refused(Code.BUSY);
    server.clock().resume();
  }

  @Test
  void sessionsAreBoundedAndPurgedAndAnEndedOneCannotBeReplayed() {
    server.clock().advance(Duration.ofMinutes(1));
    SigningKey key = SigningKey.random();
    ObjectNode answer = Party.answer(Party.challenge(provider, key.address()), key);
    Http oldest =
        new Http(server.uri(), provider.post("/v1/sign-in", answer).as(Session.class).token());
    Party second = Party.signIn(server.uri(), server.trust(), key);
    Party.signIn(server.uri(), server.trust(), key);
    oldest.get("/v1/streams").refused(Code.UNAUTHENTICATED);
    second.http().get("/v1/streams").ok();
    server.clock().advance(Duration.ofMinutes(2));
    provider.post("/v1/sign-in", answer).refused(Code.UNAUTHENTICATED);

    server.clock().advance(Duration.ofHours(13));
    Party.signIn(server);
    int rows =
        Jdbi.create(server.database().ownerUrl())
            .withHandle(
                sql ->
                    sql.select("SELECT count(*) FROM tokens WHERE role = 'party'")
                        .mapTo(Integer.class)
                        .one());
    assertThat(rows).isEqualTo(1);
  }

  @Test
  void atTheDefaultsACrowdIsNotRefused() throws Exception {
    TestFeed feed = TestFeed.on(TestServer.shared());
    feed.publish();
    List<Callable<RecordId>> rounds =
        Collections.nCopies(
            96,
            () -> {
              Party party = feed.subscriber(Early.HOLD);
              return party.report(null, party.fetch(feed.name()));
            });
    ExecutorService clients = Executors.newFixedThreadPool(rounds.size());
    try {
      Set<RecordId> reports = new HashSet<>();
      for (Future<RecordId> round : clients.invokeAll(rounds)) {
        reports.add(round.get());
      }
      assertThat(reports).hasSameSizeAs(rounds);
    } finally {
      clients.shutdownNow();
    }
  }
}
