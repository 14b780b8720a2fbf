package org.attestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.attestream.rules.MemoryLog.ALICE;
import static org.attestream.rules.MemoryLog.BOB;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.attestream.audit.ReceiptVerifier;
import org.attestream.audit.Verdict;
import org.attestream.http.TestFolder;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Early;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.LaterLog;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.SealKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the auditor's commands make of version 2's receipts, unknown kinds and future dates. */
class AuditVersionTwoTest {
  private static final FeedName FEED = new FeedName("ships");
  private static final StreamKey ALICES = new StreamKey(FEED, ALICE.address());

  @TempDir Path folder;

  private final MemoryLog log = new MemoryLog();

  @BeforeEach
  void start() {
    log.upgrade();
    log.append(new Feed(FEED, Json.object().put("type", "document")));
    log.terms(ALICES, 1000, Early.ALLOW);
  }

  private Path save(Object json) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "", ".json"), json.toString());
  }

  private Run run(Object... args) throws IOException {
    return Run.of(Map.of("ATTESTREAM_TRUST", save(log.trust().toJson()).toString()), args);
  }

  private static void asksForAnUpdate(Run run) {
    assertThat(run.exits(2).out() + run.err()).contains("lease", "update this tool");
  }

  @Test
  void anUnknownKindCouldNotBeCheckedUnlessItIsForged() throws IOException {
    LaterLog later = new LaterLog(log).lease();
    Path receipt = save(later.receipt(4));
    Path export = later.export(folder.resolve("export"));
    asksForAnUpdate(run("verify", receipt));
    asksForAnUpdate(run("verify", receipt, "--file", receipt, "--sealed", receipt));
    asksForAnUpdate(run("audit", "--export", export));
    asksForAnUpdate(run("statement", "--export", export));

    LaterLog forged = new LaterLog(log).lease(BOB, entry -> {});
    run("verify", save(forged.receipt(4))).exits(1);
    run("verify", save(later.receipt(4).set("proof", forged.receipt(4).get("proof")))).exits(1);
    run("statement", "--export", forged.export(export)).exits(1);
  }

  @Test
  void norCouldAProofThatRestsOnOne() throws IOException {
    ObjectNode proof = Json.object().put("misbehaviour", "two-histories").put("version", 1);
    asksForAnUpdate(
        run("verify", save(proof.set("receipt", new LaterLog(log).lease().receipt(4)))));
    run("verify", save(proof.set("receipt", new LaterLog(log).lease(BOB, entry -> {}).receipt(4))))
        .exits(1);
  }

  @Test
  void restoreRefusesOneBeforeItWritesAnythingEvenBeyondTheCheckpoint() throws IOException {
    Path data = folder.resolve("data");
    Path export = new LaterLog(log).lease().export(folder.resolve("export"));
    asksForAnUpdate(run("restore", "--data", data, "--export", export));
    Files.writeString(export.resolve("checkpoint"), log.checkpoint(4).toString());
    asksForAnUpdate(run("restore", "--data", data, "--export", export));
    new LaterLog(log).lease(MemoryLog.PROVIDER, entry -> entry.put("index", 9)).export(export);
    assertThat(run("restore", "--data", data, "--export", export).exits(1).err())
        .contains("rule index");
    assertThat(data).doesNotExist();
  }

  @Test
  void exportSavesOneAndSaysSo() throws IOException {
    Path served = new LaterLog(log).lease().export(folder.resolve("served"));
    List<String> lines = Files.readAllLines(served.resolve("entries.jsonl"));
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          URI uri = exchange.getRequestURI();
          String answer =
              switch (uri.getPath()) {
                case "/log/checkpoint" -> Files.readString(served.resolve("checkpoint"));
                case "/v1/entries" ->
                    String.join(
                        "\n",
                        lines.subList(
                            Integer.parseInt(uri.getQuery().replace("from=", "")), lines.size()));
                default -> "{}";
              };
          exchange.sendResponseHeaders(200, 0);
          exchange.getResponseBody().write(answer.getBytes(UTF_8));
          exchange.close();
        });
    server.start();
    try {
      String url = "http://127.0.0.1:" + server.getAddress().getPort();
      Path out = folder.resolve("out");
      asksForAnUpdate(run("export", "--out", out, "--server", url, "--token", "any"));
      assertThat(Files.readAllLines(out.resolve("entries.jsonl"))).isEqualTo(lines);
      assertThat(out.resolve("checkpoint")).hasSameTextualContentAs(served.resolve("checkpoint"));
    } finally {
      server.stop(0);
    }
  }

  @Test
  void aFutureDateCouldNotBeCheckedUnlessItIsTolerated() throws IOException {
    log.advance(Instant.now().plus(Duration.ofDays(31)).toEpochMilli() - log.now());
    Receipt receipt = log.receipt(log.append(new Suspension(ALICES, null)));
    Path export = new LaterLog(log).export(folder.resolve("export"));
    String dated = Instant.ofEpochMilli(log.now()).toString();
    long month = Duration.ofDays(31).toSeconds();
    assertThat(run("verify", save(receipt)).exits(2).out()).contains(dated, "your clock");
    assertThat(run("audit", "--export", export).exits(2).out()).contains(dated, "your clock");
    run("verify", save(receipt), "--tolerance", month).exits(0);
    run("audit", "--export", export, "--tolerance", month).exits(0);
    assertThat(new ReceiptVerifier(log.trust()).verify(receipt).verdict())
        .isEqualTo(Verdict.VERIFIED);
    assertThat(run("audit", "--export", export, "--anchored-within", "1h").exits(2).err())
        .contains("needs --rpc");
  }

  @Test
  void aMoveThatTheOldKeyDidNotSignSaysSo() throws IOException {
    RecordId alone =
        log.append(log.move(ALICE.address(), MemoryLog.SPARES.get(0).address(), false));
    RecordId both = log.append(log.move(BOB.address(), MemoryLog.SPARES.get(1).address(), true));
    assertThat(run("verify", save(log.receipt(alone))).exits(0).out())
        .contains("did not sign the move");
    assertThat(run("verify", save(log.receipt(both))).exits(0).out())
        .doesNotContain("did not sign");
  }

  private Run seal(Hash payload, byte[] sealed, SealKey released) throws IOException {
    return seal(payload, sealed, released, Files.write(folder.resolve("sealed"), sealed));
  }

  private Run seal(Hash payload, byte[] sealed, SealKey released, Path shown) throws IOException {
    Consent plain = log.consent(ALICES, log.publish(FEED));
    Consent consent =
        new Consent(
            plain.provider(),
            plain.consumer(),
            payload,
            Hash.sha256(sealed),
            plain.preparation(),
            plain.terms(),
            plain.nonce(),
            log.binding(plain));
    Delivery signed = log.delivery(ALICES, consent);
    RecordId id =
        log.append(
            new Delivery(FEED, signed.previous(), released, consent, signed.consumerSignature()));
    return run("verify", save(log.receipt(id)), "--sealed", shown);
  }

  @Test
  void oneFileOfAFolderShowsAKeyThatDoesNotFit() throws Exception {
    SealKey key = SealKey.random();
    byte[] data = "the data of one shard".getBytes(UTF_8);
    byte[] file = key.forFile("./b").cipher().doFinal(data);
    TestFolder plain = new TestFolder().withRandom("a", 9).with("b", data);
    byte[] sealed = new TestFolder().withRandom("a", 9).with("b", file).manifest();
    Path claim = folder.resolve("claim");
    Files.write(Files.createDirectories(claim.resolve("files")).resolve("b"), file);
    Files.write(claim.resolve("manifest"), plain.manifest());
    Files.write(claim.resolve("sealed-manifest"), sealed);

    seal(plain.hash(), sealed, key, claim).exits(0);
    assertThat(seal(plain.hash(), sealed, SealKey.random(), claim).exits(1).out())
        .contains("claim is confirmed");
  }

  @Test
  void aSealIsSettledButAFoldersManifestAccusesNobody() throws Exception {
    byte[] payload = "the data".getBytes(UTF_8);
    SealKey key = SealKey.random();
    byte[] sealed = key.cipher().doFinal(payload);
    seal(Hash.sha256(payload), sealed, key).exits(0);
    seal(Hash.sha256(payload), sealed, SealKey.random()).exits(1);
    byte[] manifest = ("attestream-folder-v1\n" + "ab".repeat(32) + "  ./a\0").getBytes(UTF_8);
    assertThat(seal(Hash.sha256(payload), manifest, key).exits(2).out()).contains("manifest");
  }
}
