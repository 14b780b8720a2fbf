package org.attestream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import org.attestream.anchor.AnchorContract;
import org.attestream.chain.ChainReader;
import org.attestream.chain.JsonRpc;
import org.attestream.local.LocalChain;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.attestream.record.SigningKey;
import org.attestream.record.TreeHead;

/** The one anvil chain that the test JVM shares. Each test takes its own account on it. */
public final class TestChain {
  private static Anvil shared;
  private static LocalChain embedded;

  private TestChain() {}

  public static synchronized Anvil shared() {
    if (shared == null) {
      try {
        shared = new Anvil(LocalChain.CHAIN_ID);
        Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return shared;
  }

  /** A second chain, run as {@code serve} runs its own, for tests of what a web page can reach. */
  public static synchronized LocalChain embedded() throws IOException {
    if (embedded == null) {
      Path folder = TestFolders.scratch("attestream-chain-");
      embedded = LocalChain.start(folder, 0);
      TestFolders.removeAtExit(folder, embedded::close);
    }
    return embedded;
  }

  public static URI rpcUrl() {
    return shared().rpcUrl();
  }

  public static SigningKey fundedAccount() {
    SigningKey account = SigningKey.random();
    shared().fund(account.address());
    return account;
  }

  /** A target on a newly deployed contract. */
  public static AnchorTarget deploy(SigningKey account) {
    return AnchorContract.deploy(rpcUrl(), account);
  }

  /** Anchors any head as the target's account, true or false, and returns the transaction. */
  public static Hash anchor(URI rpc, AnchorTarget target, TreeHead head) {
    Hash transaction = send(rpc, target, head);
    ChainReader chain = new ChainReader(rpc);
    Eventually.holds(() -> chain.transaction(target, transaction).isPresent());
    return transaction;
  }

  /** As {@link #anchor}, without waiting for a block. */
  public static Hash send(URI rpc, AnchorTarget target, TreeHead head) {
    JsonRpc node = new JsonRpc(rpc);
    String selector =
        Hash.keccak("anchor(uint64,bytes32)".getBytes(UTF_8)).toString().substring(0, 10);
    node.call("anvil_impersonateAccount", target.account().toString());
    Map<String, String> transaction =
        Map.of(
            "from",
            target.account().toString(),
            "to",
            target.contract().toString(),
            "gas",
            "0x20000",
            "data",
            selector + "%064x".formatted(head.size()) + head.root().toString().substring(2));
    return Hash.parse(node.call("eth_sendTransaction", transaction).asText());
  }
}
