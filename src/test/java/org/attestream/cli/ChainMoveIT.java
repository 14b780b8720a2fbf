package org.attestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.attestream.Anvil;
import org.attestream.Eventually;
import org.attestream.FaultyRpc;
import org.attestream.TestChain;
import org.attestream.TestServer;
import org.attestream.chain.JsonRpc;
import org.attestream.http.Http;
import org.attestream.http.TestFeed;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.server.Server;
import org.attestream.server.ServerSettings;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChainMoveIT {
  private static final long OTHER_CHAIN = 4242;
  private static Anvil anvil;
  private static URI other;
  private static JsonRpc node;

  @TempDir Path folder;

  @BeforeAll
  static void startAnotherChain() throws IOException {
    anvil = new Anvil(OTHER_CHAIN);
    other = anvil.rpcUrl();
    node = new JsonRpc(other);
  }

  @AfterAll
  static void stopIt() {
    anvil.close();
  }

  private Run run(Object... args) {
    return Run.of(Map.of("ATTESTREAM_HOME", folder.resolve("home").toString()), args);
  }

  private Run deploy(Path data, URI rpc, Object... more) {
    Run run =
        run(
            Stream.concat(
                    Stream.of("deploy", "--json", "--data", data, "--rpc", rpc), Stream.of(more))
                .toArray());
    assertThat(run.out() + run.err()).doesNotContain(FaultyRpc.API_KEY);
    return run;
  }

  private static String fund(Path data) throws IOException {
    String account =
        SigningKey.parse(Files.readString(data.resolve("secrets/anchor.key")).strip())
            .address()
            .toString();
    node.call("anvil_setBalance", account, "0xde0b6b3a7640000");
    return account;
  }

  private static String transactions(String account) {
    return node.call("eth_getTransactionCount", account, "latest").asText();
  }

  @Test
  void deployNamesTheAccountToFundAndRetriesDeployOneContract() throws IOException {
    Path data = folder.resolve("data");
    try (FaultyRpc rpc = new FaultyRpc(other)) {
      Run empty = deploy(data, rpc.url()).exits(2);
      String account = fund(data);
      assertThat(empty.out()).contains(account, "send it funds");
      assertThat(deploy(data, rpc.url(), "--chain-id", 1).exits(2).out()).contains("not chain 1");
      assertThat(deploy(data, rpc.url(), "--fee-cap", "0.000000001").exits(2).out())
          .contains("above the cap");
      for (String cap : List.of("0", "1,5", "1e3", "0.0000000001")) {
        assertThat(deploy(data, rpc.url(), "--fee-cap", cap).exits(2).out())
            .contains("number of gwei");
      }
      assertThat(transactions(account)).isEqualTo("0x0");

      rpc.on(
          "eth_sendRawTransaction",
          (params, result) -> {
            var unused = result.get();
            throw FaultyRpc.Reply.error(-32000, "lost at " + rpc.url());
          });
      deploy(data, rpc.url()).exits(2);
      Eventually.holds(() -> transactions(account).equals("0x1"));
      rpc.heal();
      rpc.fail("eth_getCode", FaultyRpc.Reply.error(-32000, "down"));
      deploy(data, rpc.url()).exits(2);
      rpc.heal();
      assertThat(deploy(data, rpc.url()).exits(0).json().get("created").asBoolean()).isFalse();
      assertThat(transactions(account)).isEqualTo("0x1");
    }
  }

  @Test
  void logMovesToAnotherChainWithItsReceiptsAndPins() throws IOException {
    TestServer first = TestServer.start();
    Path data = first.data();
    Path trust = first.trustFile();
    Path token = data.resolve("provider.token");
    URI address = first.uri();
    Path oldTrust = Files.copy(trust, folder.resolve("old-trust.json"));
    Path oldReceipt = folder.resolve("old.json");
    RecordId id;
    try (first) {
      id = TestFeed.on(first).publish();
      run("anchor", "--server", address, "--token", token).exits(0);
      Files.writeString(
          oldReceipt, run("receipt", id, "--server", address, "--token", token).exits(0).out());
    }
    String account = fund(data);
    JsonNode deployed =
        deploy(data, other, "--chain-id", OTHER_CHAIN).exits(0).json().get("target");

    ServerSettings settings =
        TestServer.settings(data, first.database())
            .listen(ServerSettings.LOOPBACK, address.getPort());
    try (Server moved =
        Server.start(settings.chain(other, 0).chainId(OTHER_CHAIN), first.clock())) {
      assertThat(moved.trust().anchors()).hasSize(2);
      assertThat(moved.trust().anchors().get(1).toJson().toString()).isEqualTo(deployed.toString());
      new Http(address, moved.providerToken()).post("/v1/anchors", "").ok();
      assertThat(transactions(account)).as("one deployment and one anchor").isEqualTo("0x2");

      assertThat(run("receipt", id, "--server", address, "--token", token).exit()).isNotZero();
      run("pin", trust, "--server", address).exits(0);
      assertThat(run("pin", oldTrust, "--server", address).exits(1).err())
          .contains("lacks a pinned");
      assertThat(run("pin", TestServer.shared().trustFile(), "--server", address).exits(1).err())
          .contains("another log");
      Run fresh = run("receipt", id, "--server", address, "--token", token);
      assertThat(fresh.receipt().anchor().target().chainId()).isEqualTo(OTHER_CHAIN);
      run(
              "verify",
              Files.writeString(folder.resolve("new.json"), fresh.out()),
              "--trust",
              trust,
              "--rpc",
              other)
          .exits(0);
      run("verify", oldReceipt, "--trust", trust, "--rpc", TestChain.rpcUrl()).exits(0);
      run("audit", "--server", address, "--token", token, "--trust", trust, "--rpc", other)
          .exits(0);
    }
    try (Server forgetful =
        Server.start(settings.chain(TestChain.rpcUrl(), 0).chainId(null), first.clock())) {
      assertThat(new Http(forgetful.uri(), null).get("/health").ok().text())
          .contains("moved on from the local chain");
    }
  }
}
