package org.attestream.local;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.attestream.chain.ChainReader;
import org.attestream.chain.ChainUnavailable;
import org.attestream.chain.JsonRpc;
import org.attestream.internal.io.DurableFile;
import org.attestream.record.Address;
import org.attestream.record.Hash;
import org.attestream.record.Hex;
import org.jspecify.annotations.Nullable;

/**
 * An anvil chain on loopback, kept in a folder. A block is on disk before any answer reveals it,
 * and is final at once. Thread-safe.
 */
public final class LocalChain implements AutoCloseable {
  public static final long CHAIN_ID = 31_337;

  private static final String THOUSAND_ETHER = "0x" + BigInteger.TEN.pow(21).toString(16);
  private static final int MAX_DUMP_BYTES = 1 << 30;

  private final FolderLock lock;
  private final Path state;
  private final Path cache;
  private final ChildProcess child;
  private final int anvilPort;
  private final JsonRpc anvil;
  private volatile @Nullable ChainProxy proxy;
  private Hash savedBlock = Hash.ZERO;
  private volatile @Nullable Thread supervisor;
  private boolean closed;

  private LocalChain(FolderLock lock, int anvilPort) {
    this.lock = lock;
    this.state = lock.folder().resolve("state.json.gz");
    this.cache = lock.folder().resolve("cache");
    this.child = new ChildProcess("anvil", lock.folder(), "--cache-path " + cache + " ", "KILL");
    this.anvilPort = anvilPort;
    this.anvil = new JsonRpc(anvilUrl(), MAX_DUMP_BYTES);
  }

  /** Continues the chain in the folder, or begins one. Port 0 takes any free port. */
  public static LocalChain start(Path folder, int portOrZero) throws IOException {
    return start(folder, InetAddress.getLoopbackAddress(), portOrZero);
  }

  /** The same, on another address. Whoever can reach it can change the chain. */
  public static LocalChain start(Path folder, InetAddress host, int portOrZero) throws IOException {
    int anvilPort = ChildProcess.freePort();
    LocalChain chain = new LocalChain(FolderLock.take(folder), anvilPort);
    try {
      chain.launch();
      chain.proxy = new ChainProxy(host, portOrZero, chain.anvilUrl(), chain::saveNewBlocks);
      chain.supervisor = chain.child.supervise(chain::relaunch);
      return chain;
    } catch (IOException | RuntimeException e) {
      chain.close();
      throw e;
    }
  }

  public URI rpcUrl() {
    return requireNonNull(proxy).url();
  }

  /** Sets the account's balance to 1,000 ether. */
  public synchronized void fund(Address account) {
    anvil.call("anvil_setBalance", account.toString(), THOUSAND_ETHER);
    save();
  }

  private URI anvilUrl() {
    return URI.create("http://127.0.0.1:" + anvilPort);
  }

  private synchronized void relaunch() throws IOException {
    if (!closed) {
      launch();
    }
  }

  private void launch() throws IOException {
    child.stop();
    List<String> command =
        new ArrayList<>(List.of(binary().toString(), "--cache-path", cache.toString()));
    command.addAll(
        List.of("--host", "127.0.0.1", "--port", "" + anvilPort, "--no-cors", "--quiet"));
    command.addAll(List.of("--chain-id", "" + CHAIN_ID));
    command.addAll(List.of("--slots-in-an-epoch", "0", "--prune-history", "128"));
    Path unpacked = lock.folder().resolve("loading.json");
    try {
      if (Files.exists(state)) {
        try (InputStream in = new GZIPInputStream(Files.newInputStream(state))) {
          Files.copy(in, unpacked, StandardCopyOption.REPLACE_EXISTING);
        } catch (IOException e) {
          throw new IOException(
              "could not unpack %s (%s); if it is damaged, restore it from a backup"
                  .formatted(state, e.getMessage()),
              e);
        }
        command.addAll(List.of("--load-state", unpacked.toString()));
      }
      child.start(new ProcessBuilder(command), this::answers);
    } finally {
      Files.deleteIfExists(unpacked);
    }
    // anvil resumes from its last block's time, which would date anchors before their entries.
    anvil.call("evm_setTime", Instant.now().getEpochSecond());
  }

  private boolean answers() {
    try {
      return new ChainReader(anvil).chainId() == CHAIN_ID;
    } catch (ChainUnavailable e) {
      return false;
    }
  }

  private static Path binary() throws IOException {
    String system = System.getProperty("os.name").startsWith("Mac") ? "darwin" : "linux";
    String processor = System.getProperty("os.arch").equals("aarch64") ? "arm64" : "amd64";
    Path home = Path.of(System.getProperty("attestream.home", "")).toAbsolutePath();
    if (Files.isExecutable(home.resolve("libexec/anvil"))) {
      return home.resolve("libexec/anvil");
    }
    Path binary =
        home.resolve("node_modules/@foundry-rs/anvil-" + system + "-" + processor + "/bin/anvil");
    if (!Files.isExecutable(binary)) {
      throw new IOException(
          "the local chain needs %s; run `mvn -DskipTests package` in %s, or give --rpc"
              .formatted(binary, home));
    }
    return binary;
  }

  private synchronized void saveNewBlocks() {
    if (!new ChainReader(anvil).latestBlock().hash().equals(savedBlock)) {
      save();
    }
  }

  /** anvil's own dumps overwrite the file in place, which a crash would leave half written. */
  private void save() {
    Hash block = new ChainReader(anvil).latestBlock().hash();
    try {
      DurableFile.replaceOwnerOnly(state, Hex.parse(anvil.call("anvil_dumpState").asText()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    savedBlock = block;
  }

  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    if (supervisor != null) {
      supervisor.interrupt();
    }
    try {
      if (proxy != null) {
        proxy.close();
      }
      child.stop();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      lock.close();
    }
  }
}
