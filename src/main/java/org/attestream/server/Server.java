package org.attestream.server;

import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.attestream.access.AccessSettings;
import org.attestream.access.Role;
import org.attestream.access.Tokens;
import org.attestream.anchor.LogAnchoring;
import org.attestream.http.HttpApi;
import org.attestream.http.Shutdown;
import org.attestream.ledger.Identity;
import org.attestream.ledger.Ledger;
import org.attestream.local.LocalChain;
import org.attestream.payload.CheckpointMirror;
import org.attestream.record.Address;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Checkpoint;
import org.attestream.record.SigningKey;
import org.attestream.record.Trust;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running server with all that it started. Closing it stops them, last first. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);
  private static final Duration WAIT_FOR_CHAIN = Duration.ofSeconds(20);

  private final Closer closer;
  private final Ledger ledger;
  private final URI uri;
  private final URI rpc;
  private final String providerToken;
  private final String auditorToken;

  private Server(ServerSettings settings, Clock clock, Closer closer)
      throws IOException, InterruptedException {
    this.closer = closer;
    Storage storage = Storage.open(settings, closer);
    DataFolder folder = storage.folder();
    Jdbi jdbi = storage.jdbi();
    Payloads stored = Payloads.open(settings.bucket, folder, closer);
    ledger = ledger(settings, storage, stored.mirror(), clock);
    Secrets secrets = new Secrets(folder.secret("fingerprint.key"), folder.secret("sign-in.key"));
    SigningKey account = new SigningKey(folder.secret("anchor.key"));
    List<AnchorTarget> targets = folder.save(ledger.trust()).anchors();
    Tokens tokens = new Tokens(jdbi, clock);
    AccessSettings access = settings.access;
    providerToken = FolderTokens.valid(folder, Role.PROVIDER, tokens, access.tokenLifetime());
    auditorToken = FolderTokens.valid(folder, Role.AUDITOR, tokens, access.tokenLifetime());

    rpc = settings.rpc != null ? settings.rpc : localChain(settings, folder, account.address());
    LogAnchoring anchoring =
        closer.register(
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

    // What is above can fail with a message for the operator, and closes in order. The factories of
    // this package make the features from it.
    List<Object> singletons =
        List.of(
            clock,
            jdbi,
            ledger,
            stored.store(),
            anchoring,
            tokens,
            secrets,
            access,
            settings.capacity,
            settings.copies,
            storage.dataSource(),
            new Shutdown(settings.stopNotice, settings.stopGrace));
    uri =
        closer
            .register(
                HttpApi.start(
                    settings.host, settings.port, settings.tls, settings.limits, singletons))
            .uri();
  }

  /** Returns once the server answers requests. On failure, nothing is left running. */
  public static Server start(ServerSettings settings, Clock clock) throws IOException {
    Closer closer = new Closer();
    try {
      return new Server(settings, clock, closer);
    } catch (InterruptedException e) {
      closer.close();
      Thread.currentThread().interrupt();
      throw new IOException("the server was stopped while it started", e);
    } catch (IOException | RuntimeException | Error e) {
      closer.close();
      throw e;
    }
  }

  private Ledger ledger(
      ServerSettings settings, Storage storage, @Nullable CheckpointMirror mirror, Clock clock)
      throws IOException {
    Optional<Checkpoint> mirrored = mirror == null ? Optional.empty() : mirror.read();
    CheckpointFile file = closer.register(new CheckpointFile(storage.folder(), mirror));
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
        closer.register(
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
    LocalChain chain =
        closer.register(LocalChain.start(folder.resolve("chain"), settings.chainPort));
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
    closer.close();
  }
}
