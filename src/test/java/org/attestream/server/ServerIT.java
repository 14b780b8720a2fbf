package org.attestream.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Clock;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.attestream.FaultyRpc;
import org.attestream.TestChain;
import org.attestream.TestDatabase;
import org.attestream.TestServer;
import org.attestream.audit.ReceiptVerifier;
import org.attestream.http.Http;
import org.attestream.ledger.Database;
import org.attestream.record.Address;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.record.Trust;
import org.attestream.rules.Code;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Starting, stopping and starting again. */
class ServerIT {
  @TempDir Path data;

  @Test
  void aRestartContinuesTheSameLogAndChain() throws IOException {
    Receipt anchored;
    Trust trust;
    Set<ProcessHandle> before = ProcessHandle.current().descendants().collect(Collectors.toSet());
    try (Server server = Server.start(ServerSettings.local(data), Clock.systemUTC())) {
      Http provider =
          new Http(server.uri(), Files.readString(data.resolve("provider.token")).strip());
      RecordId id =
          provider.post("/v1/feeds", "{\"feed\":\"a\",\"mark\":{\"type\":\"opaque\"}}").id();
      provider.post("/v1/anchors", "").ok();
      anchored = provider.get("/v1/records/" + id).receipt();
      trust = Trust.parse(Files.readAllBytes(data.resolve("trust.json")));
      assertThatThrownBy(() -> Server.start(ServerSettings.local(data), Clock.systemUTC()))
          .hasMessageContaining("in use by another server");
    }
    assertThat(ProcessHandle.current().children().filter(ProcessHandle::isAlive))
        .isSubsetOf(before);

    try (Server server = Server.start(ServerSettings.local(data), Clock.systemUTC())) {
      assertThat(server.trust()).isEqualTo(trust);
      Receipt next =
          new Http(server.uri(), server.providerToken())
              .post("/v1/feeds/a/datasets", "x")
              .receipt();
      assertThat(next.entry().prev()).isEqualTo(anchored.entry().leafHash());
      assertThat(new ReceiptVerifier(trust).verify(anchored, null, server.rpc()).anchorChecked())
          .isTrue();
    }
    try (Stream<Path> secrets = Files.list(data.resolve("secrets"))) {
      for (Path secret :
          Stream.concat(
                  secrets, Stream.of(data.resolve("provider.token"), data.resolve("auditor.token")))
              .toList()) {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(secret)))
            .isEqualTo("rw-------");
      }
    }
  }

  @Test
  void keysThatStartedALogDoNotStartASecond() {
    TestServer first = TestServer.start();
    first.close();
    assertThatThrownBy(
            () ->
                Server.start(
                    TestServer.settings(first.data(), TestDatabase.create()), Clock.systemUTC()))
        .hasMessageContaining("a second log would contradict the first");
  }

  /** On plain anvil, a deployment funds its own account. */
  private static FaultyRpc chainThatGivesNoFunds() throws IOException {
    FaultyRpc rpc = new FaultyRpc(TestChain.rpcUrl());
    rpc.fail("anvil_setBalance", FaultyRpc.Reply.error(-32601, "method not found"));
    return rpc;
  }

  @Test
  void anEmptyAccountHoldsUpAnchoringAlone() throws IOException {
    try (FaultyRpc rpc = chainThatGivesNoFunds();
        Server server =
            Server.start(
                TestServer.settings(data, TestDatabase.create()).chain(rpc.url(), 0),
                Clock.systemUTC())) {
      Http provider = new Http(server.uri(), server.providerToken());
      provider.post("/v1/feeds", "{\"feed\":\"a\",\"mark\":{\"type\":\"opaque\"}}").ok();
      Address account =
          SigningKey.parse(Files.readString(data.resolve("secrets/anchor.key"))).address();
      assertThat(provider.post("/v1/anchors", "").refused(Code.UNAVAILABLE).text())
          .contains(account.toString());
      TestChain.shared().fund(account);
      provider.post("/v1/anchors", "").ok();
      assertThat(Trust.parse(Files.readAllBytes(data.resolve("trust.json"))).anchors()).hasSize(1);
    }
  }

  @Test
  void libpqUrlsBecomeJdbcUrlsAndErrorsHideThePassword() {
    assertThat(
            new DatabaseUrls(
                "postgres://me:p%40ss+w@db:5/log?sslmode=require", "postgresql://db/log"))
        .isEqualTo(
            new DatabaseUrls(
                "jdbc:postgresql://db:5/log?user=me&password=p%40ss%2Bw&sslmode=require",
                "jdbc:postgresql://db/log"));
    String wrong =
        TestDatabase.create().serverUrl().replaceAll("password=[^&]*", "password=hunter2");
    assertThatThrownBy(() -> Database.open(wrong, wrong))
        .hasMessageContaining("password authentication failed")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aDatabaseThatMayLoseCommitsIsRefusedUnlessAllowed() throws IOException {
    TestDatabase database = TestDatabase.create();
    DatabaseUrls unsafe =
        new DatabaseUrls(
            database.ownerUrl(), database.serverUrl() + "&options=-c%20synchronous_commit%3Doff");
    ServerSettings settings = ServerSettings.local(data).using(unsafe, TestChain.rpcUrl());
    assertThatThrownBy(() -> Server.start(settings, Clock.systemUTC()))
        .hasMessageContaining("synchronous_commit off")
        .hasMessageContaining("--allow-unsafe-database");
    try (Server server = Server.start(settings.unsafeDatabase(true), Clock.systemUTC())) {
      new Http(server.uri(), null).get("/log/checkpoint").ok();
    }
  }

  @Test
  void aFurtherServerMakesNoKeysOfItsOwn() {
    assertThatThrownBy(
            () ->
                Server.start(
                    TestServer.settings(data, TestServer.shared().database()), Clock.systemUTC()))
        .hasMessageContaining("--secrets");
    assertThat(data.resolve("secrets")).doesNotExist();
  }
}
