package org.attestream;

import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.attestream.chain.JsonRpc;
import org.attestream.record.Address;
import org.attestream.server.ServeProcess;

/**
 * A real EVM in memory. {@code LocalChain} saves the whole chain after each block; this does not.
 */
public final class Anvil implements AutoCloseable {
  private static final String THOUSAND_ETHER = "0x" + BigInteger.TEN.pow(21).toString(16);

  private final Process process;
  private final URI rpcUrl;

  /** Returns once it answers. Each block is final at once. */
  public Anvil(long chainId) throws IOException {
    int port = ServeProcess.freePort();
    process =
        new ProcessBuilder(
                binary().toString(),
                "--host=127.0.0.1",
                "--port=" + port,
                "--chain-id=" + chainId,
                "--slots-in-an-epoch=0",
                "--prune-history=128",
                "--quiet")
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    rpcUrl = URI.create("http://127.0.0.1:" + port);
    Eventually.listens(process, port);
  }

  private static Path binary() throws IOException {
    try (Stream<Path> packages =
        Files.list(Path.of(System.getProperty("attestream.home"), "node_modules/@foundry-rs"))) {
      return packages
          .filter(folder -> folder.getFileName().toString().startsWith("anvil-"))
          .map(folder -> folder.resolve("bin/anvil"))
          .filter(Files::isExecutable)
          .findFirst()
          .orElseThrow();
    }
  }

  public URI rpcUrl() {
    return rpcUrl;
  }

  public void fund(Address account) {
    new JsonRpc(rpcUrl).call("anvil_setBalance", account.toString(), THOUSAND_ETHER);
  }

  @Override
  public void close() {
    process.destroyForcibly();
  }
}
