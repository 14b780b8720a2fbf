package org.attestream.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.attestream.TestChain;
import org.attestream.TestJvm;
import org.attestream.anchor.AnchorContract;
import org.attestream.chain.ChainAnchor;
import org.attestream.chain.ChainReader;
import org.attestream.record.Address;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.SigningKey;
import org.attestream.record.TreeHead;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CrashRecoveryIT {
  private static final TreeHead FIRST = new TreeHead(1, Hash.OF_EMPTY_FILE);

  /** Writes to both children, prints the anchor target, and waits to be killed. */
  static final class Parent {
    private Parent() {}

    public static void main(String[] args) throws IOException {
      LocalPostgres postgres = LocalPostgres.start(Path.of(args[0], "db"), "owner", "server");
      LocalChain chain = LocalChain.start(Path.of(args[0], "chain"), 0);
      LocalPostgresIT.run(postgres.ownerUrl(), "CREATE TABLE t AS SELECT 'kept' AS x");
      SigningKey account = SigningKey.random();
      chain.fund(account.address());
      AnchorTarget target = AnchorContract.deploy(chain.rpcUrl(), account);
      TestChain.anchor(chain.rpcUrl(), target, FIRST);
      System.out.println(target.contract() + " " + target.account());
      System.in.readAllBytes();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void restartAfterKillKeepsEverything(boolean childrenToo, @TempDir Path folder) throws Exception {
    Process parent =
        new ProcessBuilder(TestJvm.DEFAULT.command(Parent.class, folder))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    List<String> printed =
        Pattern.compile(" ").splitAsStream(parent.inputReader().readLine()).toList();
    AnchorTarget target =
        new AnchorTarget(
            LocalChain.CHAIN_ID, Address.parse(printed.get(0)), Address.parse(printed.get(1)));
    List<ProcessHandle> children = parent.children().toList();
    assertThatThrownBy(() -> LocalChain.start(folder.resolve("chain"), 0))
        .hasMessageContaining("in use");
    parent.destroyForcibly().waitFor();
    if (childrenToo) {
      children.forEach(ProcessHandle::destroyForcibly);
    }

    try (LocalPostgres postgres = LocalPostgres.start(folder.resolve("db"), "owner", "server");
        LocalChain chain = LocalChain.start(folder.resolve("chain"), 0)) {
      assertThat(children).hasSize(2).allMatch(child -> child.info().commandLine().isEmpty());
      assertThat(LocalPostgresIT.ask(postgres.ownerUrl(), "SELECT x FROM t")).isEqualTo("kept");
      ChainReader reader = new ChainReader(chain.rpcUrl());
      ChainAnchor anchor = reader.latest(target).orElseThrow();
      assertThat(anchor.head()).isEqualTo(FIRST);
      assertThat(reader.anchorsIn(target, anchor.transaction())).containsExactly(anchor);
    }
  }

  @Test
  void chainGoesOnAtTheRightTimeAfterEachRestart(@TempDir Path folder) throws IOException {
    SigningKey account = SigningKey.random();
    AnchorTarget target;
    try (LocalChain chain = LocalChain.start(folder, 0)) {
      chain.fund(account.address());
      target = AnchorContract.deploy(chain.rpcUrl(), account);
    }
    for (int size = 1; size <= 3; size++) {
      try (LocalChain chain = LocalChain.start(folder, 0)) {
        Instant before = Instant.now();
        TestChain.anchor(chain.rpcUrl(), target, new TreeHead(size, Hash.OF_EMPTY_FILE));
        ChainReader reader = new ChainReader(chain.rpcUrl());
        assertThat(reader.history(target))
            .hasSize(size)
            .allMatch(a -> reader.anchorsIn(target, a.transaction()).contains(a));
        assertThat(reader.latestBlock().time())
            .isBetween(before.minusSeconds(2), Instant.now().plusSeconds(2));
        assertThat(reader.finalizedBlock()).contains(reader.latestBlock());
      }
    }
  }

  @Test
  void takenPortIsNamed(@TempDir Path folder) {
    assertThatThrownBy(() -> LocalChain.start(folder, TestChain.rpcUrl().getPort()))
        .hasMessageContaining("--chain-port");
  }

  @ParameterizedTest
  @CsvSource({"eth_chainId,200", "evm_mine,403"})
  void webPageMayOnlyRead(String method, int status) throws Exception {
    ObjectNode body = Json.object().put("jsonrpc", "2.0").put("id", 1).put("method", method);
    HttpRequest request =
        HttpRequest.newBuilder(TestChain.embedded().rpcUrl())
            .header("Origin", "null")
            .POST(HttpRequest.BodyPublishers.ofString(body.toString()))
            .build();
    assertThat(
            HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.discarding())
                .statusCode())
        .isEqualTo(status);
  }
}
