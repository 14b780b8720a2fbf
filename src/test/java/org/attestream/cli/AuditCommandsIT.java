package org.attestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.attestream.TestServer;
import org.attestream.audit.SmallFile;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.record.SealKey;
import org.attestream.record.StreamKey;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditCommandsIT {
  @TempDir Path folder;

  private static Run run(Object... args) {
    return Run.of(Map.of(), args);
  }

  @Test
  void aRealServerIsExportedAuditedAndCaughtWhenItsDatabaseIsEdited() throws Exception {
    try (TestServer server = TestServer.start()) {
      TestFeed feed = TestFeed.on(server);
      Party alice = feed.subscriber(Early.HOLD);
      RecordId dataset = feed.publish();
      alice.report(null, alice.fetch(feed.name()));
      feed.provider().post("/v1/anchors", "").ok();
      feed.publish();
      Map<String, String> settings =
          Map.of(
              "ATTESTREAM_SERVER",
              server.uri().toString(),
              "ATTESTREAM_TOKEN",
              server.auditorToken(),
              "ATTESTREAM_TRUST",
              server.trustFile().toString(),
              "ATTESTREAM_RPC",
              server.rpc().toString());
      Path export = folder.resolve("export");
      assertThat(
              Run.of(settings, "export", "--out", export, "--json")
                  .exits(0)
                  .json()
                  .path("added")
                  .asLong())
          .isEqualTo(feed.logSize());
      JsonNode live = Run.of(settings, "audit", "--json").exits(0).json();
      assertThat(live.path("anchored").asLong()).isEqualTo(feed.logSize() - 1);
      assertThat(live.path("onlySigned").asLong()).isEqualTo(1);
      assertThat(
              run("audit", "--export", export, "--trust", server.trustFile(), "--rpc", server.rpc())
                  .exits(0)
                  .out())
          .contains("VERIFIED", "longest wait", "300 s");
      assertThat(run("audit", "--export", export, "--trust", server.trustFile()).exits(0).out())
          .contains("anchors were not checked");
      assertThat(Run.of(settings, "audit", "--token", "wrong").exits(2).err()).contains("401");
      assertThat(Run.of(settings, "audit", "--export", folder).exits(2).err())
          .contains("not an export");

      try (Connection connection = DriverManager.getConnection(server.database().superuserUrl());
          Statement sql = connection.createStatement()) {
        sql.execute("ALTER TABLE entries DISABLE TRIGGER ALL");
        sql.execute(
            "UPDATE entries SET bytes = convert_to(replace(convert_from(bytes, 'UTF8'),"
                + " '\"size\":', '\"size\":1'), 'UTF8') WHERE id = "
                + dataset);
      }
      JsonNode finding =
          Run.of(settings, "audit", "--json").exits(1).json().path("findings").path(0);
      assertThat(finding.path("entry").asLong()).isEqualTo(dataset.value());
      assertThat(finding.path("rule").asText()).isEqualTo("provider-signature");
      Run.of(settings, "export", "--out", folder.resolve("second")).exits(1);
    }
  }

  private static MemoryLog withFeed(String name) {
    MemoryLog log = new MemoryLog();
    log.createFeed(new FeedName(name));
    return log;
  }

  @Test
  void verifyConfirmsAProofThatAuditWrote() throws IOException {
    MemoryLog shown = withFeed("shown");
    Path trust = Files.writeString(folder.resolve("trust.json"), shown.trust().toJson().toString());
    Path export = Files.createDirectory(folder.resolve("export"));
    Files.write(
        export.resolve("entries.jsonl"), shown.entries().stream().map(Entry::toString).toList());
    Files.writeString(export.resolve("checkpoint"), shown.checkpoint(2).toString());
    Path receipts = Files.createDirectory(folder.resolve("receipts"));
    Files.writeString(
        receipts.resolve("1.json"), withFeed("hidden").receipt(new RecordId(1)).toString());
    Path proof =
        Path.of(
            run(
                    "audit",
                    "--export",
                    export,
                    "--trust",
                    trust,
                    "--receipts",
                    receipts,
                    "--proofs",
                    folder,
                    "--json")
                .exits(1)
                .json()
                .at("/receipts/proofs/0")
                .asText());
    assertThat(
            run("verify", proof, "--trust", trust, "--json")
                .exits(0)
                .json()
                .path("verdict")
                .asText())
        .isEqualTo("confirmed");
    Files.writeString(proof, Files.readString(proof).replace("hidden", "hiddem"));
    assertThat(run("verify", proof, "--trust", trust).exits(1).out())
        .contains("proves no misbehaviour");
  }

  @Test
  void verifySettlesAClaimAboutASealedFile() throws Exception {
    byte[] payload = "the data".getBytes(UTF_8);
    SealKey key = SealKey.random();
    Path file = Files.write(folder.resolve("a.sealed"), key.cipher().doFinal(payload));
    for (SealKey released : List.of(key, SealKey.random())) {
      MemoryLog log = withFeed("ships");
      StreamKey stream = new StreamKey(new FeedName("ships"), MemoryLog.ALICE.address());
      RecordId terms = log.terms(stream, 1000, Early.HOLD);
      Consent consent =
          new Consent(
              MemoryLog.PROVIDER.address(),
              stream.consumer(),
              Hash.sha256(payload),
              SmallFile.sha256(file),
              log.publish(stream.feed()),
              terms,
              log.freshNonce());
      RecordId id =
          log.append(
              new Delivery(
                  stream.feed(),
                  null,
                  released,
                  consent,
                  MemoryLog.ALICE.sign(consent.digest(MemoryLog.DOMAIN))));
      Path receipt = Files.writeString(folder.resolve("receipt.json"), log.receipt(id).toString());
      Path trust = Files.writeString(folder.resolve("trust.json"), log.trust().toJson().toString());
      boolean cheated = !released.equals(key);
      assertThat(
              run("verify", receipt, "--trust", trust, "--sealed", file, "--json")
                  .exits(cheated ? 1 : 0)
                  .json()
                  .path("claimConfirmed")
                  .asBoolean())
          .isEqualTo(cheated);
      assertThat(run("verify", receipt, "--trust", trust, "--sealed", trust).exits(2).out())
          .contains("proves nothing");
    }
  }
}
