package org.attestream.server;

import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.attestream.access.AccessSettings;
import org.attestream.access.RateLimit;
import org.attestream.access.Role;
import org.attestream.access.Sessions;
import org.attestream.access.SignIn;
import org.attestream.access.Tokens;
import org.attestream.anchor.AnchoredReceipts;
import org.attestream.anchor.Anchors;
import org.attestream.anchor.LogAnchoring;
import org.attestream.billing.Statements;
import org.attestream.distribution.Deliveries;
import org.attestream.distribution.Feeds;
import org.attestream.distribution.Streams;
import org.attestream.distribution.Sweeper;
import org.attestream.distribution.Transfers;
import org.attestream.http.HttpApi;
import org.attestream.http.Metrics;
import org.attestream.http.Shutdown;
import org.attestream.ledger.Identity;
import org.attestream.ledger.Ledger;
import org.attestream.ledger.Overviews;
import org.attestream.ledger.Records;
import org.attestream.ledger.Standings;
import org.attestream.local.LocalChain;
import org.attestream.payload.CheckpointMirror;
import org.attestream.payload.PayloadStore;
import org.attestream.record.Address;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Checkpoint;
import org.attestream.record.SigningKey;
import org.attestream.record.Trust;
import org.attestream.rules.Refusal;
import org.attestream.tracing.Prosecutor;
import org.attestream.tracing.Tracer;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running server with all that it started. Closing it stops them, last first. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);
  private static final Duration WAIT_FOR_CHAIN = Duration.ofSeconds(20);

  private final Parts parts;
  private final Ledger ledger;
  private final URI uri;
  private final URI rpc;
  private final String providerToken;
  private final String auditorToken;

  private Server(ServerSettings settings, Clock clock, Parts parts)
      throws IOException, InterruptedException {
    this.parts = parts;
    Storage storage = Storage.open(settings, parts);
    DataFolder folder = storage.folder();
    Jdbi jdbi = storage.jdbi();
    Payloads stored = Payloads.open(settings.bucket, folder, parts);
    ledger = ledger(settings, storage, stored.mirror(), clock);
    byte[] markSecret = folder.secret("fingerprint.key");
    byte[] signInSecret = folder.secret("sign-in.key");
    SigningKey account = new SigningKey(folder.secret("anchor.key"));
    List<AnchorTarget> targets = folder.save(ledger.trust()).anchors();
    Tokens tokens = new Tokens(jdbi, clock);
    AccessSettings access = settings.access;
    providerToken = FolderTokens.valid(folder, Role.PROVIDER, tokens, access.tokenLifetime());
    auditorToken = FolderTokens.valid(folder, Role.AUDITOR, tokens, access.tokenLifetime());
    Sessions sessions = new Sessions(jdbi, access.sessionsPerParty(), clock);

    rpc = settings.rpc != null ? settings.rpc : localChain(settings, folder, account.address());
    LogAnchoring anchoring =
        parts.own(
            new LogAnchoring(
                jdbi,
                ledger,
                new LogAnchoring.Plan(
                    rpc, settings.chainId, account, settings.anchorEvery, settings.anchoring),
                clock,
                () -> folder.save(ledger.trust())));
    anchoring.start(targets, WAIT_FOR_CHAIN);
    try {
      ledger.checkpoint();
    } catch (Refusal e) {
      LOG.error("Writes are refused: {}", e.getMessage());
    }

    PayloadStore payloads = stored.store();
    Anchors anchors = new Anchors(jdbi);
    AnchoredReceipts receipts = new AnchoredReceipts(ledger, anchors);
    Records records = new Records(jdbi);
    Standings standings = new Standings(jdbi, clock);
    Feeds feeds = new Feeds(ledger, payloads, markSecret);
    Streams streams = new Streams(ledger, standings);
    Deliveries deliveries = new Deliveries(jdbi, ledger, feeds, streams, payloads);
    Transfers transfers = new Transfers(jdbi, ledger);
    parts.own(new Sweeper(ledger, deliveries, transfers, payloads, settings.sweepEvery));
    Tracer tracer = new Tracer(feeds, records, payloads, receipts::of);
    List<Object> services =
        List.of(
            ledger,
            tokens,
            anchoring,
            new Metrics(ledger, anchoring),
            new Shutdown(settings.stopNotice, settings.stopGrace),
            anchors,
            receipts,
            records,
            standings,
            new Statements(jdbi),
            new Overviews(jdbi, clock),
            feeds,
            streams,
            settings.capacity,
            access,
            new RateLimit(access.signInsPerMinute(), clock),
            new SignIn(sessions, ledger.logKey().origin(), signInSecret, clock),
            deliveries,
            transfers,
            tracer,
            new Prosecutor(tracer, ledger, feeds, records, payloads, receipts::of));
    uri =
        parts
            .own(
                HttpApi.start(
                    settings.host, settings.port, settings.tls, settings.limits, services))
            .uri();
  }

  /** Returns once the server answers requests. On failure, nothing is left running. */
  public static Server start(ServerSettings settings, Clock clock) throws IOException {
    Parts parts = new Parts();
    try {
      return new Server(settings, clock, parts);
    } catch (InterruptedException e) {
      parts.close();
      Thread.currentThread().interrupt();
      throw new IOException("the server was stopped while it started", e);
    } catch (IOException | RuntimeException | Error e) {
      parts.close();
      throw e;
    }
  }

  private Ledger ledger(
      ServerSettings settings, Storage storage, @Nullable CheckpointMirror mirror, Clock clock)
      throws IOException {
    Optional<Checkpoint> mirrored = mirror == null ? Optional.empty() : mirror.read();
    CheckpointFile file = parts.own(new CheckpointFile(storage.folder(), mirror));
    Optional<Checkpoint> published = file.newest();
    Identity identity =
        storage.identity(settings.origin, storage.folder().hasPublished() || mirrored.isPresent());
    if (mirrored.isPresent() && !mirrored.get().signedBy(identity.genesis().logKey())) {
      throw new IOException(
          "the bucket belongs to another log, "
              + mirrored.get().origin()
              + "; give each log its own bucket or prefix");
    }
    Ledger opened =
        parts.own(
            Ledger.open(storage.jdbi(), identity, clock, file, settings.capacity.queuedWrites()));
    published.ifPresent(
        checkpoint ->
            opened.mustExtend(checkpoint.head(), "the last checkpoint that this server published"));
    mirrored.ifPresent(
        checkpoint -> opened.mustExtend(checkpoint.head(), "the last checkpoint in the bucket"));
    return opened;
  }

  private URI localChain(ServerSettings settings, DataFolder folder, Address account)
      throws IOException {
    LocalChain chain = parts.own(LocalChain.start(folder.resolve("chain"), settings.chainPort));
    chain.fund(account);
    return chain.rpcUrl();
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
  public void close() {
    parts.close();
  }
}
