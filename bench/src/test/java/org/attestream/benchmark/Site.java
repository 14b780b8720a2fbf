package org.attestream.benchmark;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.attestream.TestChain;
import org.attestream.TestDatabase;
import org.attestream.TestServer;
import org.attestream.audit.SmallFile;
import org.attestream.audit.source.ExportFolder;
import org.attestream.audit.source.Exporter;
import org.attestream.audit.source.LogServer;
import org.attestream.audit.source.LogSource;
import org.attestream.audit.source.Progress;
import org.attestream.fingerprint.Mark;
import org.attestream.http.Http;
import org.attestream.http.Party;
import org.attestream.ledger.Identity;
import org.attestream.merkle.BadProof;
import org.attestream.merkle.Merkle;
import org.attestream.record.Address;
import org.attestream.record.CanonicalJson;
import org.attestream.record.Checkpoint;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Hex;
import org.attestream.record.Json;
import org.attestream.record.LogSigner;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.record.Trust;
import org.attestream.server.ServeProcess;
import org.jspecify.annotations.Nullable;

/** A server with its default settings in a 256 MB heap, on the run's one PostgreSQL and chain. */
final class Site {
  final TestDatabase database = TestDatabase.create();
  private final Path folder;
  private final Path data;
  private final int port = ServeProcess.freePort();

  /** The leaf hash of each entry that a client got a receipt for. */
  private final Map<RecordId, Hash> acknowledged = new ConcurrentHashMap<>();

  private @Nullable Process process;
  private @Nullable Trust trust;

  Site(Path folder) throws IOException {
    this.folder = folder;
    this.data = folder.resolve("data");
    Files.writeString(
        Files.createDirectories(data.resolve("secrets")).resolve("anchor.key"),
        TestChain.fundedAccount().exportHex());
  }

  /** Returns once it serves. */
  Site start(Object... options) throws IOException {
    Path log = folder.resolve("serve.log");
    ProcessBuilder serve =
        Programs.inSmallHeap(
            Programs.attestream(
                folder,
                "serve",
                "--json",
                "--data",
                data,
                "--port",
                port,
                "--rpc",
                TestChain.rpcUrl(),
                "--anchor-every",
                "24h"));
    serve.command(
        Stream.concat(serve.command().stream(), Stream.of(options).map(Object::toString)).toList());
    serve.environment().put("ATTESTREAM_DATABASE_URL", database.serverUrl());
    serve.environment().put("ATTESTREAM_DATABASE_OWNER_URL", database.ownerUrl());
    process = serve.redirectError(ProcessBuilder.Redirect.appendTo(log.toFile())).start();
    String line = process.inputReader().readLine();
    if (line == null || !line.contains("\"server\"")) {
      throw new IOException("the server did not start: " + line + "\n" + log());
    }
    trust = SmallFile.trust(trustFile());
    return this;
  }

  void stop() {
    if (process != null) {
      process.destroy();
      process.onExit().join();
      process = null;
    }
  }

  /** Ends the server as a crash would. */
  void kill() {
    process.destroyForcibly().onExit().join();
    process = null;
  }

  String log() throws IOException {
    return Files.readString(folder.resolve("serve.log"));
  }

  long pid() {
    return process.pid();
  }

  Path payloadFolder() {
    return data.resolve("payloads");
  }

  /** A command in a 256 MB heap: a consumer's with its key file, or else the provider's. */
  ProcessBuilder command(@Nullable Path key, Object... arguments) throws IOException {
    ProcessBuilder program = Programs.inSmallHeap(Programs.attestream(folder, arguments));
    program.environment().put("ATTESTREAM_SERVER", uri().toString());
    program.environment().put("ATTESTREAM_TRUST", trustFile().toString());
    if (key == null) {
      program.environment().put("ATTESTREAM_TOKEN", token());
    } else {
      program.environment().put("ATTESTREAM_KEY", key.toString());
    }
    return program;
  }

  /** Opens a stream for a new consumer, and returns the file of its key, named by its address. */
  Path subscriberKey(FeedName feed) throws IOException {
    SigningKey key = SigningKey.random();
    openStream(feed, key.address(), Early.ALLOW);
    return Files.writeString(
        Files.createTempDirectory(folder, "key").resolve(key.address().toString()),
        key.exportHex());
  }

  FeedName newFeed(Mark mark) throws IOException {
    FeedName feed = TestServer.newFeedName();
    provider().post("/v1/feeds", "{\"feed\":\"" + feed + "\",\"mark\":" + mark.toJson() + "}").ok();
    return feed;
  }

  Duration processorTime() {
    return process.info().totalCpuDuration().orElse(Duration.ZERO);
  }

  InetSocketAddress address() {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  URI uri() {
    return URI.create("http://127.0.0.1:" + port);
  }

  Path trustFile() {
    return data.resolve("trust.json");
  }

  Trust trust() {
    return trust;
  }

  String token() throws IOException {
    return SmallFile.text(data.resolve("provider.token")).strip();
  }

  Http provider() throws IOException {
    return new Http(uri(), token());
  }

  Identity identity() throws IOException {
    return new Identity(
        SigningKey.parse(SmallFile.text(data.resolve("secrets/provider.key"))),
        new LogSigner(
            trust.origin(), Hex.parse(SmallFile.text(data.resolve("secrets/log.key")).strip())));
  }

  FeedName newFeed() throws IOException {
    return newFeed(Masters.mark("{\"type\":\"opaque\"}"));
  }

  Party signIn(SigningKey key) {
    return Party.signIn(uri(), trust, key);
  }

  Party subscriber(FeedName feed, Early early) throws IOException {
    Party party = signIn(SigningKey.random());
    openStream(feed, party.address(), early);
    return party;
  }

  private void openStream(FeedName feed, Address consumer, Early early) throws IOException {
    provider()
        .send(
            "PUT",
            "/v1/feeds/" + feed + "/streams/" + consumer,
            CanonicalJson.bytes(
                Json.object()
                    .put("window", Duration.ofDays(1).toMillis())
                    .put("early", early.toString())))
        .ok();
  }

  /** Checks the answer's proof, and remembers its entry for the audit. */
  Receipt acknowledge(Reply reply) {
    Receipt receipt = Receipt.parse(reply.expect(201).body());
    try {
      receipt.proof().check(receipt.entry().leafHash());
    } catch (BadProof e) {
      throw new IllegalStateException("the receipt of record " + receipt.id() + " is wrong", e);
    }
    if (acknowledged.put(receipt.id(), receipt.entry().leafHash()) != null) {
      throw new IllegalStateException("two writes were answered with record " + receipt.id());
    }
    return receipt;
  }

  /** Brings the site's export up to date, and returns its folder. */
  Path export() throws IOException {
    Path export = folder.resolve("export");
    try {
      new Exporter(new LogServer(uri(), token()), export, Progress.NONE).update(trust.logKey());
    } catch (Exporter.Conflict e) {
      throw new IOException(e);
    }
    return export;
  }

  /**
   * Anchors, exports and stops the server. Throws unless the export holds every receipt that was
   * answered, and passes the audit command in a 256 MB heap. Returns that command's seconds.
   */
  double finish() throws Exception {
    provider().post("/v1/anchors", "").ok();
    Path export = export();
    stop();
    try (LogSource.Cursor lines = new ExportFolder(export).entries(0)) {
      long index = 0;
      for (byte[] line = lines.next(); line != null; line = lines.next()) {
        acknowledged.remove(new RecordId(index++), new Hash(Merkle.leafHash(line)));
      }
    }
    if (!acknowledged.isEmpty()) {
      throw new IllegalStateException(acknowledged.size() + " receipts are not in the log");
    }
    ProcessBuilder audit =
        Programs.inSmallHeap(
            Programs.attestream(
                folder,
                "audit",
                "--export",
                export,
                "--trust",
                trustFile(),
                "--rpc",
                TestChain.rpcUrl()));
    return Samples.seconds(() -> Programs.run(audit));
  }

  boolean isRunning() {
    return process != null;
  }

  long size() throws IOException {
    return Checkpoint.parse(provider().get("/log/checkpoint").text()).head().size();
  }
}
