package org.attestream.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.attestream.Eventually;
import org.attestream.audit.log.Audit;
import org.attestream.audit.log.AuditReport;
import org.attestream.audit.source.LogServer;
import org.attestream.client.AttestreamClient;
import org.attestream.client.Fetched;
import org.attestream.client.PartyClient;
import org.attestream.client.ProviderClient;
import org.attestream.client.Refused;
import org.attestream.client.Unreachable;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.attestream.record.Nonce;
import org.attestream.record.Receipt;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.record.Trust;
import org.attestream.rules.Code;

/**
 * Consumers that fetch and report without pause through whatever happens, and keep every receipt.
 */
public final class WriteLoad implements AutoCloseable {
  private static final FeedName FEED = new FeedName("load");
  private static final int CONSUMERS = 6;

  private final List<URI> servers;
  private final Trust trust;
  private final String token;
  private final Path folder;
  private final Queue<Receipt> receipts = new ConcurrentLinkedQueue<>();
  private final AtomicLong count = new AtomicLong();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Future<Void>> workers = new ArrayList<>();
  private volatile boolean stopped;

  /** Each call goes to one of the servers, at random. */
  public WriteLoad(List<URI> servers, Trust trust, String providerToken, Path folder)
      throws IOException {
    this.servers = servers;
    this.trust = trust;
    this.token = providerToken;
    this.folder = Files.createDirectories(folder);
    ProviderClient provider = AttestreamClient.connect(servers.get(0), trust).provider(token);
    keep(provider.createFeed(FEED, Json.object().put("type", "opaque")));
    for (int i = 0; i < CONSUMERS; i++) {
      SigningKey key = SigningKey.random();
      keep(
          provider.open(
              new Terms(
                  new StreamKey(FEED, key.address()),
                  Duration.ofDays(1),
                  Early.ALLOW,
                  null,
                  null)));
      workers.add(threads.submit(() -> work(key)));
    }
  }

  private Void work(SigningKey key) throws IOException {
    Map<URI, AttestreamClient> clients = new HashMap<>();
    Map<URI, PartyClient> sessions = new HashMap<>();
    Path inbox = Files.createDirectories(folder.resolve(key.address().toString()));
    while (!stopped) {
      try {
        URI server = servers.get(ThreadLocalRandom.current().nextInt(servers.size()));
        AttestreamClient client =
            clients.computeIfAbsent(server, uri -> AttestreamClient.connect(uri, trust));
        round(client, sessions.computeIfAbsent(server, uri -> client.party(key)), inbox);
      } catch (Unreachable e) {
        // The client has already backed off and retried, so the next round starts at once.
      }
    }
    return null;
  }

  private void round(AttestreamClient client, PartyClient party, Path inbox) throws IOException {
    try {
      Fetched fetched = party.fetch(FEED, inbox);
      keep(fetched.receipt());
      Files.delete(fetched.file());
      Files.delete(fetched.receiptFile());
      for (int i = 0; i < 3; i++) {
        keep(party.report(new Hash(Nonce.random().bytes()), List.of(fetched.receipt().id()), null));
      }
    } catch (Refused e) {
      if (!e.is(Code.NOTHING_NEW)) {
        throw e;
      }
      keep(
          client
              .provider(token)
              .publish(FEED, Files.writeString(inbox.resolve("day.bin"), Nonce.random().toString()))
              .receipt());
    }
  }

  private void keep(Receipt receipt) {
    receipts.add(receipt);
    count.incrementAndGet();
  }

  /** Waits until this many more writes are acknowledged. */
  public void awaitMore(int writes) throws Exception {
    long wanted = count.get() + writes;
    Eventually.holds(
        Duration.ofMinutes(2),
        () -> count.get() >= wanted || workers.stream().anyMatch(Future::isDone));
    for (Future<Void> worker : workers) {
      if (worker.isDone()) {
        worker.get();
      }
    }
    assertThat(count).as("writes resume").hasValueGreaterThanOrEqualTo(wanted);
  }

  /**
   * Stops, anchors, and requires a clean audit that confirms every acknowledged receipt. Returns
   * their number.
   */
  public long check(URI server, URI rpc) throws Exception {
    stopped = true;
    for (Future<Void> worker : workers) {
      worker.get(2, TimeUnit.MINUTES);
    }
    Path saved = Files.createDirectories(folder.resolve("receipts"));
    int number = 0;
    for (Receipt receipt : receipts) {
      Files.writeString(saved.resolve(number++ + ".json"), receipt.toString());
    }
    ProviderClient provider = AttestreamClient.connect(server, trust).provider(token);
    provider.anchor();
    AuditReport report =
        Audit.of(trust)
            .onChain(List.of(rpc))
            .withReceipts(saved, folder.resolve("proofs"))
            .run(new LogServer(server, token));
    assertThat(report.findings()).isEmpty();
    assertThat(report.receipts().confirmed()).isEqualTo(number);
    assertThat(report.coverage().anchored()).isEqualTo(report.size());
    List<String> deliveries = new ArrayList<>();
    provider
        .records(null, Kind.DELIVERY, FEED)
        .forEach(record -> deliveries.add(record.holder() + " " + record.link()));
    assertThat(deliveries).isNotEmpty().doesNotHaveDuplicates();
    return number;
  }

  @Override
  public void close() {
    stopped = true;
    threads.shutdownNow();
  }
}
