package org.attestream.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.attestream.Eventually;
import org.attestream.TestServer;
import org.attestream.copies.internal.Permits;
import org.attestream.record.Early;
import org.attestream.rules.Code;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** A server with one marking permit, which an upload holds, and room for one request to queue. */
class MarkingPermitIT {
  private static TestServer server;

  @BeforeAll
  static void start() {
    server =
        TestServer.start(
            settings -> settings.capacity(new Capacity(16, 16, 1, 1, 1, Duration.ofMinutes(1))));
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void onlyAnOfferThatNeedsMarkingQueues() throws Exception {
    TestFeed feed = TestFeed.on(server);
    feed.publish();
    Party owing = feed.subscriber(Early.HOLD);
    owing.fetch(feed.name());
    Party upToDate = feed.subscriber(Early.ALLOW);
    upToDate.fetch(feed.name());
    Party offered = feed.subscriber(Early.ALLOW);
    String offer = offered.ask(feed.name()).ok().text();
    Party first = feed.subscriber(Early.ALLOW);
    Party second = feed.subscriber(Early.ALLOW);

    CompletableFuture<Http.Reply> queued;
    try (RawRequest upload = holdThePermit(feed)) {
      queued = queue(first, feed);
      second.ask(feed.name()).refused(Code.BUSY);
      owing.ask(feed.name()).refused(Code.REPORT_OWED);
      upToDate.ask(feed.name()).refused(Code.NOTHING_NEW);
      assertThat(offered.ask(feed.name()).ok().text()).isEqualTo(offer);
    }
    queued.get().ok();
  }

  @Test
  void aStreamThatIsSuspendedWhileItQueuesGetsNoOffer() throws Exception {
    TestFeed feed = TestFeed.on(server);
    feed.publish();
    Party party = feed.subscriber(Early.ALLOW);

    CompletableFuture<Http.Reply> queued;
    try (RawRequest upload = holdThePermit(feed)) {
      queued = queue(party, feed);
      feed.change(party, "suspension").ok();
      server.clock().advance(Duration.ofSeconds(2));
    }
    queued.get().refused(Code.STREAM_SUSPENDED);
  }

  private static RawRequest holdThePermit(TestFeed feed) throws IOException {
    Eventually.holds(() -> !isStaging());
    RawRequest upload =
        new RawRequest(
            server.uri(),
            "POST",
            "/v1/feeds/" + feed.name() + "/datasets",
            "Host: localhost\r\nAuthorization: Bearer " + server.providerToken() + "\r\n",
            2);
    Eventually.holds(MarkingPermitIT::isStaging);
    return upload;
  }

  private static boolean isStaging() {
    return server.data().resolve("payloads/staging").toFile().list().length > 0;
  }

  private static CompletableFuture<Http.Reply> queue(Party party, TestFeed feed) {
    CompletableFuture<Http.Reply> reply =
        CompletableFuture.supplyAsync(() -> party.ask(feed.name()));
    Eventually.holds(
        () ->
            Thread.getAllStackTraces().values().stream()
                .flatMap(Stream::of)
                .anyMatch(frame -> frame.getClassName().equals(Permits.class.getName())));
    return reply;
  }
}
