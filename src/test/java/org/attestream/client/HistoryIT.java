package org.attestream.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.attestream.TestServer;
import org.attestream.api.ApiJson;
import org.attestream.api.Problem;
import org.attestream.http.TestFeed;
import org.attestream.record.Checkpoint;
import org.attestream.record.Early;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An honest log behind a proxy that withholds, replays and spoils its proofs. */
class HistoryIT {
  private static final String PROOF = "GET /v1/consistency";

  @TempDir Path folder;
  private final TestServer server = TestServer.shared();
  private final TestFeed feed = TestFeed.on(server);
  private final SigningKey key = SigningKey.random();
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private LyingProxy proxy;

  @BeforeEach
  void startProxy() throws IOException {
    proxy = new LyingProxy(server.uri(), key);
  }

  @AfterEach
  void stopProxy() {
    proxy.close();
  }

  @Test
  void aLoneWriterAsksForNoProofAndOtherwiseForOne() {
    ProviderClient provider = inMemory().provider(server.providerToken());
    IntStream.range(0, 9).forEach(i -> write(provider));
    assertThat(proxy.requests).doesNotContain(PROOF);
    feed.publish(2);
    write(provider);
    assertThat(proxy.requests).containsOnlyOnce(PROOF);
  }

  @Test
  void anOlderAnchoredCheckpointIsProvenOnceAndDoesNotReplaceTheNewest() throws IOException {
    ProviderClient provider = onDisk().provider(server.providerToken());
    RecordId early = write(provider).id();
    provider.anchor();
    Checkpoint newest = write(provider).proof().checkpoint();
    proxy.requests.clear();
    ReaderClient reader = onDisk().auditor(server.auditorToken());
    assertThat(reader.receipt(early).anchor()).isNotNull();
    reader.receipt(early);
    assertThat(proxy.requests).containsOnlyOnce(PROOF);
    assertThat(store().newest()).isEqualTo(newest);

    spoilProofs();
    ReaderClient later = onDisk().auditor(server.auditorToken());
    assertThatThrownBy(() -> later.receipt(early)).isInstanceOf(Diverged.class);
  }

  @Test
  void aCallerWithNoTokenChecksByTiles() {
    AttestreamClient client = inMemory();
    Checkpoint first = client.checkpoint();
    for (int i = 1; i < 5; i++) {
      feed.publish(i);
      assertThat(client.checkpoint().head().size()).isEqualTo(feed.logSize());
    }
    feed.publish();
    proxy.alter("GET /log/tile/.*", reply -> Arrays.fill(reply.body, (byte) 7));
    assertThatThrownBy(client::checkpoint)
        .isInstanceOf(Diverged.class)
        .hasMessageContaining("forked");
    proxy.alter("GET /log/checkpoint", reply -> reply.set(first));
    assertThatThrownBy(client::checkpoint).hasMessageContaining("rolled back");
  }

  @Test
  void aWithheldProofCostsNoReceiptAndStaysOwed() throws IOException {
    ProviderClient provider = onDisk().provider(server.providerToken());
    RecordId first = write(provider).id();
    feed.publish();
    Consumer<LyingProxy.Reply> withhold =
        reply -> {
          reply.status = 404;
          reply.body = ApiJson.bytes(Problem.of(new Refusal(Code.NOT_FOUND, "no such route")));
        };
    proxy.alter(PROOF, withhold);
    Checkpoint owed = write(provider).proof().checkpoint();
    assertThat(warnings).singleElement().asString().contains("could not be checked");
    assertThat(store().unproven()).containsExactly(owed);
    assertThatThrownBy(() -> provider.receipt(first)).isInstanceOf(Unreachable.class);

    proxy.alter(PROOF, reply -> {});
    onDisk().auditor(server.auditorToken()).receipt(first);
    assertThat(store().unproven()).isEmpty();
  }

  @Test
  void aForkSeenInADeliveryLeavesItsReceiptAndPayload() throws IOException {
    ProviderClient provider = inMemory().provider(server.providerToken());
    provider.open(
        new Terms(
            new StreamKey(feed.name(), key.address()), TestFeed.WINDOW, Early.HOLD, null, null));
    Path master = Files.writeString(folder.resolve("day.txt"), "data of " + feed.name());
    provider.publish(feed.name(), master);
    PartyClient party = inMemory().party(key);
    CheckedOffer offer = party.offer(feed.name());
    feed.publish();
    spoilProofs();

    Diverged error =
        catchThrowableOfType(Diverged.class, () -> party.receive(offer, folder.resolve("in")));
    RecordId id = error.receipt().orElseThrow().id();
    assertThat(error).hasMessageContaining(id + "-day.txt");
    assertThatThrownBy(() -> party.fetchAgain(feed.name(), id, folder.resolve("again")))
        .isInstanceOf(Diverged.class);
    for (String inbox : List.of("in", "again")) {
      assertThat(folder.resolve(inbox).resolve(id + "-day.txt")).hasSameBinaryContentAs(master);
      assertThat(folder.resolve(inbox).resolve(id + ".receipt.json")).exists();
    }
  }

  @Test
  void racingClientsOfOneFolderAccuseNobodyAndKeepTheLargest() throws Exception {
    List<Callable<Receipt>> writes = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      ProviderClient provider =
          AttestreamClient.connect(server.uri(), server.trust())
              .withClock(server.clock())
              .remembering(folder, warnings::add)
              .provider(server.providerToken());
      writes.addAll(Collections.nCopies(15, () -> provider.receipt(write(provider).id())));
    }
    Collections.shuffle(writes, new Random(1));
    ExecutorService threads = Executors.newFixedThreadPool(8);
    try {
      for (Future<Receipt> write : threads.invokeAll(writes)) {
        write.get();
      }
    } finally {
      threads.shutdown();
    }
    assertThat(warnings).isEmpty();
    assertThat(store().newest().head().size()).isEqualTo(feed.logSize());
  }

  @Test
  void aDamagedFileIsNotHeldAgainstTheServer() throws IOException {
    Checkpoint seen = onDisk().checkpoint();
    try (Stream<Path> logs = Files.list(folder)) {
      Path file = logs.findFirst().orElseThrow().resolve("checkpoint");
      Files.writeString(file, seen.toString().replaceFirst("\n", "\n9"));
      assertThatThrownBy(this::onDisk)
          .isInstanceOf(IOException.class)
          .hasMessageContaining(file.toString());
    }
  }

  private void spoilProofs() {
    proxy.alterJson(PROOF, json -> json.withArray("proof").set(0, Hash.ZERO.toString()));
  }

  private AttestreamClient inMemory() {
    return AttestreamClient.connect(proxy.uri(), server.trust()).withClock(server.clock());
  }

  private AttestreamClient onDisk() throws IOException {
    return inMemory().remembering(folder, warnings::add);
  }

  private CheckpointStore store() throws IOException {
    return new CheckpointsOnDisk(folder, server.trust().logKey());
  }

  private static Receipt write(ProviderClient provider) {
    return provider.createFeed(TestServer.newFeedName(), Json.object().put("type", "opaque"));
  }
}
