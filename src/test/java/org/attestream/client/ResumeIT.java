package org.attestream.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.attestream.Eventually;
import org.attestream.TestServer;
import org.attestream.http.Http;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.record.Early;
import org.attestream.record.Hash;
import org.attestream.rules.Code;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResumeIT {
  private static final byte[] DATA = new byte[300_000];

  static {
    new Random(1).nextBytes(DATA);
  }

  @TempDir Path folder;

  @Test
  void aLaterRunContinuesAndADamagedPartStartsOver() throws IOException {
    TestServer server = TestServer.shared();
    TestFeed feed = TestFeed.on(server);
    feed.provider().send("POST", "/v1/feeds/" + feed.name() + "/datasets", DATA).ok();
    PartyClient party =
        AttestreamClient.connect(server.uri(), server.trust())
            .party(feed.subscriber(Early.ALLOW).key());
    CheckedOffer offer = party.offer(feed.name());
    assertThatThrownBy(
            () ->
                party.receive(
                    offer,
                    folder,
                    (bytes, total) -> {
                      if (bytes > 200_000) {
                        throw new CancellationException();
                      }
                    }))
        .isInstanceOf(CancellationException.class);
    Path part =
        folder.resolve(
            ".attestream-" + offer.offer().sealedHash().toString().substring(2) + ".part");
    assertThat(part).exists();

    List<Long> seen = new ArrayList<>();
    Fetched fetched = party.receive(offer, folder, (bytes, total) -> seen.add(bytes));
    assertThat(seen).allMatch(bytes -> bytes >= 200_000).endsWith(300_000L);
    assertThat(fetched.file()).hasBinaryContent(DATA);

    for (int size : List.of(1000, 400_000)) {
      Files.write(part, new byte[size]);
      assertThat(party.fetchAgain(feed.name(), fetched.receipt().id(), folder).file())
          .hasBinaryContent(DATA);
      assertThat(part).doesNotExist();
    }
  }

  @Test
  void theServerAnswersEveryFormOfRange() {
    TestFeed feed = TestFeed.on(TestServer.shared());
    feed.publish();
    Party party = feed.subscriber(Early.ALLOW);
    String path = "/v1/offers/" + party.consentTo(feed.name()).sealedHash() + "/file";
    byte[] whole = party.http().get(path).ok().response().body();
    int size = whole.length;
    Map.of(
            "3-9",
            List.of(3, 10),
            "5-",
            List.of(5, size),
            "-4",
            List.of(size - 4, size),
            "2-99999999999999999999",
            List.of(2, size))
        .forEach(
            (range, ends) -> {
              Http.Reply reply =
                  party.http().send("GET", path, new byte[0], "Range", "bytes=" + range);
              assertThat(reply.status()).isEqualTo(206);
              assertThat(reply.header("Content-Range"))
                  .isEqualTo("bytes " + ends.get(0) + "-" + (ends.get(1) - 1) + "/" + size);
              assertThat(reply.response().body())
                  .isEqualTo(Arrays.copyOfRange(whole, ends.get(0), ends.get(1)));
            });
    for (String ignored : List.of("bytes=9-3", "bytes=0-1,4-5", "lines=1-", "bytes=-")) {
      assertThat(party.http().send("GET", path, new byte[0], "Range", ignored).response().body())
          .isEqualTo(whole);
    }
    party
        .http()
        .send("GET", path, new byte[0], "Range", "bytes=" + size + "-")
        .refused(Code.BAD_RANGE);
  }

  @Test
  void aConnectionThatKeepsBreakingStillFinishes() throws IOException {
    AtomicInteger requests = new AtomicInteger();
    AtomicLong saved = new AtomicLong();
    HttpServer flaky =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    flaky.createContext(
        "/",
        exchange -> {
          requests.incrementAndGet();
          String range = exchange.getRequestHeaders().getFirst("Range");
          int from = range == null ? 0 : Integer.parseInt(range.replaceAll("[^0-9]", ""));
          exchange.getResponseHeaders().set("Content-Range", "bytes " + from + "-299999/300000");
          exchange.sendResponseHeaders(range == null ? 200 : 206, DATA.length - from);
          int length = Math.min(40_000, DATA.length - from);
          exchange.getResponseBody().write(DATA, from, length);
          exchange.getResponseBody().flush();
          // The JDK's client drops what it has not handed over when a connection ends early.
          Eventually.holds(() -> saved.get() == from + length);
          exchange.getResponseBody().close();
        });
    flaky.start();
    try {
      Transport transport =
          new Transport(URI.create("http://127.0.0.1:" + flaky.getAddress().getPort()));
      Path file = folder.resolve("sealed");
      RunningHashes hashes = RunningHashes.ofOneFile(Hash.sha256(DATA));
      try (FileChannel out = Trees.openFile(file)) {
        transport.resume(
            Call.get("/"),
            new Continuation(out, DATA.length, hashes, (bytes, total) -> saved.set(bytes)));
        assertThat(hashes.fault(out)).isEmpty();
      }
      assertThat(file).hasBinaryContent(DATA);
      assertThat(requests.get()).isGreaterThan(5);
    } finally {
      flaky.stop(0);
    }
  }
}
