package org.attestream.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.util.function.Consumer;
import org.attestream.api.LogVersion;
import org.attestream.audit.ReceiptVerifier;
import org.attestream.audit.Verdict;
import org.attestream.audit.Verification;
import org.attestream.record.Checkpoint;
import org.attestream.record.Domain;
import org.attestream.record.Json;
import org.attestream.record.Receipt;
import org.attestream.record.SigningKey;
import org.attestream.record.Trust;
import org.attestream.record.Upgrade;
import org.attestream.rules.Code;

/**
 * One server and the log that it is trusted to hold. This and the clients that it makes are
 * thread-safe. Their calls throw a {@link ClientException} when they do not succeed.
 *
 * <pre>{@code
 * PartyClient me = AttestreamClient.connect(server, trust).party(key);
 * Fetched data = me.fetch(new FeedName("ais"), Path.of("inbox"));
 * me.report(SmallFile.sha256(model), List.of(data.receipt().id()), null);
 * }</pre>
 */
public final class AttestreamClient {
  private static final String UPGRADED = "upgraded";

  private final Transport transport;
  private final Trust trust;
  private final ReceiptVerifier verifier;
  private final Domain domain;

  private final History history;
  private final Consumer<String> warnings;
  private final CheckpointStore store;
  private final LogNotes notes;
  private final Clock clock;
  private volatile boolean sawUpgrade;

  private AttestreamClient(Transport transport, Trust trust) {
    this(
        transport,
        trust,
        new CheckpointsInMemory(),
        new LogNotes(null),
        Clock.systemUTC(),
        warning ->
            System.getLogger(AttestreamClient.class.getName())
                .log(System.Logger.Level.WARNING, warning));
  }

  private AttestreamClient(
      Transport transport,
      Trust trust,
      CheckpointStore store,
      LogNotes notes,
      Clock clock,
      Consumer<String> warnings) {
    this.store = store;
    this.notes = notes;
    this.clock = clock;
    this.transport = transport;
    this.warnings = warnings;
    this.trust = trust;
    this.verifier = new ReceiptVerifier(trust);
    this.domain = new Domain(trust.logKey());
    this.history = new History(store, this::signedCheckpoint, warnings);
  }

  /** Connects to a server that must hold the log of a trust file obtained elsewhere. */
  public static AttestreamClient connect(URI server, Trust trust) {
    Transport transport = new Transport(server);
    Trust offered = offeredTrust(transport);
    Untrustworthy.unless(
        trust.sameLog(offered),
        "%s serves the log %s of %s, but the trust file is for the log %s of %s"
            .formatted(
                transport.server(),
                offered.logKey(),
                offered.provider(),
                trust.logKey(),
                trust.provider()));
    return new AttestreamClient(transport, trust);
  }

  /** Connects to a server, trusting it on first use and holding it to that log from then on. */
  public static AttestreamClient connect(URI server, TrustPins pins) throws IOException {
    Transport transport = new Transport(server);
    return new AttestreamClient(transport, pins.pin(transport.server(), offeredTrust(transport)));
  }

  private static Trust offeredTrust(Transport transport) {
    try {
      return transport.send(Call.get("/v1/trust")).parse(Trust::parse);
    } catch (Untrustworthy | Refused e) {
      throw new Unreachable(
          transport.server() + " serves no trust file; check the address (" + e.getMessage() + ")",
          e);
    }
  }

  /**
   * A client that keeps the log's last checkpoint under a folder, and so notices a fork or a
   * rollback across runs. It also keeps there that the log is upgraded, and what a consumer was
   * shown. This one keeps all that in memory alone. Processes may share the folder.
   *
   * @param warnings is told when a receipt is returned though that check could not be made, and of
   *     all else that a person should hear, such as that a request upgraded the log
   */
  public AttestreamClient remembering(Path folder, Consumer<String> warnings) throws IOException {
    CheckpointsOnDisk onDisk = new CheckpointsOnDisk(folder, trust.logKey());
    LogNotes kept = new LogNotes(onDisk.folder());
    if (sawUpgrade()) {
      kept.put(UPGRADED, Upgrade.LATEST);
    }
    return new AttestreamClient(transport, trust, onDisk, kept, clock, warnings);
  }

  /** A client that dates what it signs, and checks receipts' times, by this clock. */
  public AttestreamClient withClock(Clock other) {
    return new AttestreamClient(transport, trust, store, notes, other, warnings);
  }

  public URI server() {
    return transport.server();
  }

  public Trust trust() {
    return trust;
  }

  public ProviderClient provider(String token) {
    return new ProviderClient(this, Credentials.of(token));
  }

  /** Reads with an auditor's or a provider's token. */
  public ReaderClient auditor(String token) {
    return new ReaderClient(this, Credentials.of(token));
  }

  /** Acts as a consumer or a recipient. The key never leaves this process. */
  public PartyClient party(SigningKey key) {
    return new PartyClient(this, key);
  }

  /** The server's own account of its health: {@code status} and {@code size}. */
  public JsonNode health() {
    return transport.send(Call.get("/health")).parse(Json::parse);
  }

  /** The log's protocol version, which is not verified. */
  public LogVersion version() {
    try {
      return transport.send(Call.get("/v1/version")).as(LogVersion.class);
    } catch (Refused e) {
      if (e.is(Code.NOT_FOUND)) {
        return new LogVersion(1, null, 1);
      }
      throw e;
    }
  }

  void warn(String warning) {
    warnings.accept(warning);
  }

  /** The newest checkpoint, checked to be signed and to extend all that this client has seen. */
  public Checkpoint checkpoint() {
    return history.newest(ProofSource.tiles(transport));
  }

  private Checkpoint signedCheckpoint() {
    Checkpoint checkpoint =
        transport
            .send(Call.get("/log/checkpoint"))
            .parse(text -> Checkpoint.parse(new String(text, UTF_8)));
    Untrustworthy.unless(
        checkpoint.signedBy(trust.logKey()), "the checkpoint is not signed by the trusted log key");
    return checkpoint;
  }

  long now() {
    return clock.millis();
  }

  ClockCheck clockCheck() {
    return new ClockCheck(clock, warnings);
  }

  LogNotes notes() {
    return notes;
  }

  /** Whether a verified receipt has ever shown that the log is past version 1. */
  boolean sawUpgrade() {
    return sawUpgrade || notes.get(UPGRADED).isPresent();
  }

  /** A note that cannot be saved must not cost the caller its receipt. */
  private void noteUpgrade() {
    sawUpgrade = true;
    try {
      notes.put(UPGRADED, Upgrade.LATEST);
    } catch (UncheckedIOException e) {
      warn("Could not note in " + notes.where(UPGRADED) + " that the log is upgraded.");
    }
  }

  Transport transport() {
    return transport;
  }

  History history() {
    return history;
  }

  Domain domain() {
    return domain;
  }

  /** Every receipt passes this, and then {@link History}, on its way to the caller. */
  Receipt verified(Receipt receipt) {
    Verification result = verifier.verify(receipt);
    Untrustworthy.unless(
        result.verdict() == Verdict.VERIFIED,
        "the server's receipt for record " + receipt.id() + " does not verify: " + result.reason());
    if (!sawUpgrade && receipt.entry().body().kind().version() > 1) {
      noteUpgrade();
    }
    return receipt;
  }
}
