package org.attestream.server;

import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.attestream.access.Role;
import org.attestream.access.SignIn;
import org.attestream.access.Tokens;
import org.attestream.anchor.AnchoredReceipts;
import org.attestream.anchor.Anchors;
import org.attestream.anchor.LogAnchoring;
import org.attestream.distribution.Deliveries;
import org.attestream.distribution.Feeds;
import org.attestream.distribution.Streams;
import org.attestream.distribution.Transfers;
import org.attestream.http.HttpApi;
import org.attestream.ledger.Database;
import org.attestream.ledger.Identity;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Records;
import org.attestream.ledger.Standings;
import org.attestream.local.LocalChain;
import org.attestream.local.LocalPostgres;
import org.attestream.payload.PayloadStore;
import org.attestream.record.Address;
import org.attestream.record.LogSigner;
import org.attestream.record.SigningKey;
import org.attestream.record.Trust;
import org.attestream.tracing.Prosecutor;
import org.attestream.tracing.Tracer;
import org.jdbi.v3.core.Jdbi;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running server with all that it started. Closing it stops them, last first. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);
  private static final Duration WAIT_FOR_CHAIN = Duration.ofSeconds(20);

  private final Deque<AutoCloseable> parts;
  private final Ledger ledger;
  private final URI uri;
  private final URI rpc;
  private final String providerToken;
  private final String auditorToken;

  private Server(ServerSettings settings, Clock clock, Deque<AutoCloseable> parts)
      throws IOException, InterruptedException {
    this.parts = parts;
    DataFolder folder = own(new DataFolder(settings.data()));
    Jdbi jdbi = database(settings, folder).jdbi();
    ledger = own(Ledger.open(jdbi, identity(settings, folder, jdbi), clock));
    byte[] markSecret = folder.secret("fingerprint.key");
    byte[] signInSecret = folder.secret("sign-in.key");
    SigningKey account = new SigningKey(folder.secret("anchor.key"));
    folder.save(ledger.trust());

    Tokens tokens = new Tokens(jdbi, clock);
    providerToken = folder.token(Role.PROVIDER);
    auditorToken = folder.token(Role.AUDITOR);
    tokens.register(providerToken, Role.PROVIDER);
    tokens.register(auditorToken, Role.AUDITOR);

    rpc = settings.rpc() != null ? settings.rpc() : localChain(settings, folder, account.address());
    LogAnchoring anchoring =
        own(
            new LogAnchoring(
                jdbi,
                ledger,
                new LogAnchoring.Plan(rpc, account, settings.anchorEvery(), settings.anchoring()),
                clock,
                () -> folder.save(ledger.trust())));
    anchoring.start(WAIT_FOR_CHAIN);

    PayloadStore payloads = new PayloadStore(folder.resolve("payloads"));
    Anchors anchors = new Anchors(jdbi);
    AnchoredReceipts receipts = new AnchoredReceipts(ledger, anchors);
    Records records = new Records(jdbi);
    Standings standings = new Standings(jdbi, clock);
    Feeds feeds = new Feeds(ledger, payloads, markSecret);
    Streams streams = new Streams(ledger, standings);
    Tracer tracer = new Tracer(feeds, records, payloads, receipts::of);
    List<Object> services =
        List.of(
            ledger,
            tokens,
            anchoring,
            anchors,
            receipts,
            records,
            standings,
            feeds,
            streams,
            new SignIn(tokens, ledger.logKey().origin(), signInSecret, clock),
            new Deliveries(jdbi, ledger, feeds, streams, payloads),
            new Transfers(jdbi, ledger),
            tracer,
            new Prosecutor(tracer, ledger, feeds, records, payloads, receipts::of));
    uri = own(HttpApi.start(settings.host(), settings.port(), settings.limits(), services)).uri();
  }

  /** Returns once the server answers requests. On failure, nothing is left running. */
  public static Server start(ServerSettings settings, Clock clock) throws IOException {
    Deque<AutoCloseable> parts = new ArrayDeque<>();
    try {
      return new Server(settings, clock, parts);
    } catch (InterruptedException e) {
      stop(parts);
      Thread.currentThread().interrupt();
      throw new IOException("the server was stopped while it started", e);
    } catch (IOException | RuntimeException | Error e) {
      stop(parts);
      throw e;
    }
  }

  private <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  private Database database(ServerSettings settings, DataFolder folder) throws IOException {
    DatabaseUrls urls = settings.database();
    if (urls == null) {
      LocalPostgres postgres =
          own(
              LocalPostgres.start(
                  folder.resolve("postgres"),
                  folder.password("database-owner"),
                  folder.password("database-server")));
      urls = new DatabaseUrls(postgres.ownerUrl(), postgres.serverUrl());
    }
    return own(Database.open(urls.owner(), urls.server()));
  }

  private URI localChain(ServerSettings settings, DataFolder folder, Address account)
      throws IOException {
    LocalChain chain = own(LocalChain.start(folder.resolve("chain"), settings.chainPort()));
    chain.fund(account);
    return chain.rpcUrl();
  }

  private static Identity identity(ServerSettings settings, DataFolder folder, Jdbi jdbi)
      throws IOException {
    Optional<String> known = Ledger.genesis(jdbi).map(genesis -> genesis.logKey().origin());
    if (known.isEmpty() && folder.trust().isPresent()) {
      throw new IOException(
          "this folder's keys have started a log, but the database is empty, and a second log would"
              + " contradict the first; use the log's database, or a new data folder");
    }
    if (known.isPresent() && settings.origin() != null && !known.get().equals(settings.origin())) {
      throw new IOException(
          "the log's origin is " + known.get() + " and cannot change; leave --origin out");
    }
    SigningKey provider = new SigningKey(folder.secret("provider.key"));
    String origin =
        known.orElse(
            settings.origin() != null ? settings.origin() : "attestream/" + provider.address());
    return new Identity(provider, new LogSigner(origin, folder.secret("log.key")));
  }

  public URI uri() {
    return uri;
  }

  /** The chain's endpoint. One that was given may hold an API key, so keep it out of logs. */
  public URI rpc() {
    return rpc;
  }

  public Trust trust() {
    return ledger.trust();
  }

  public String providerToken() {
    return providerToken;
  }

  public String auditorToken() {
    return auditorToken;
  }

  @Override
  public synchronized void close() {
    stop(parts);
  }

  private static void stop(Deque<AutoCloseable> parts) {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        LOG.warn("A part of the server did not stop cleanly", e);
      }
    }
  }
}
