package org.attestream.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.net.HttpURLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.attestream.Eventually;
import org.attestream.TestChain;
import org.attestream.TestDatabase;
import org.attestream.TestJvm;
import org.attestream.cli.Main;
import org.attestream.client.AttestreamClient;
import org.attestream.client.ProviderClient;
import org.attestream.http.Party;
import org.attestream.payload.TestS3;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Json;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.rules.Code;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code -Dpayload.mb=2048} sets the size, and {@code -Dpayload.s3=true} uses a bucket. */
class LargePayloadIT {
  private static final FeedName FEED = new FeedName("large");
  private static final long MEBIBYTES = Long.getLong("payload.mb", 200);

  /**
   * Without the optimizing compiler, hashing and encryption use none of the processor's
   * instructions for them.
   */
  private static final TestJvm SMALL_HEAP =
      TestJvm.DEFAULT.with("-XX:TieredStopAtLevel=4", MEBIBYTES > 256 ? "-Xmx256m" : "-Xmx128m");

  @TempDir Path folder;
  private long slowestMillis;

  @Test
  void aPayloadLargerThanEitherHeapGoesThroughAndAFullDiskRecordsNothing() throws Exception {
    long size = MEBIBYTES << 20;
    Path master = folder.resolve("master.bin");
    try (RandomAccessFile file = new RandomAccessFile(master.toFile(), "rw")) {
      for (long at = 0; at < size; at += 1 << 20) {
        file.seek(at);
        file.writeLong(at);
      }
      file.setLength(size);
    }
    Path data = folder.resolve("data");
    Files.writeString(
        Files.createDirectories(data.resolve("secrets")).resolve("anchor.key"),
        TestChain.fundedAccount().exportHex());
    List<Object> options =
        new ArrayList<>(
            List.of(
                "--database-url", TestDatabase.migrated().ownerUrl(), "--rpc", TestChain.rpcUrl()));
    if (Boolean.getBoolean("payload.s3")) {
      options.addAll(TestS3.options(TestS3.fresh()));
    }
    try (ServeProcess server = new ServeProcess(SMALL_HEAP, data, options.toArray()).start()) {
      ProviderClient provider =
          AttestreamClient.connect(server.uri(), server.trust()).provider(server.providerToken());
      provider.createFeed(FEED, Json.object().put("type", "opaque"));
      SigningKey key = SigningKey.random();
      provider.open(
          new Terms(
              new StreamKey(FEED, key.address()), Duration.ofDays(1), Early.ALLOW, null, null));
      Party party = Party.signIn(server.uri(), server.trust(), key);
      party.http().get("/v1/records").ok();

      command(server, party, "publish", FEED, master, "--token", server.providerToken());
      HttpURLConnection slow =
          (HttpURLConnection)
              server
                  .uri()
                  .resolve("/v1/offers/" + party.consentTo(FEED).sealedHash() + "/file")
                  .toURL()
                  .openConnection();
      slow.setRequestProperty("Authorization", "Bearer " + party.http().token());
      try (InputStream stalled = slow.getInputStream()) {
        assertThat(stalled.readNBytes(1000)).hasSize(1000);
        command(
            server,
            party,
            "fetch",
            FEED,
            "--out",
            folder.resolve("inbox"),
            "--key",
            Files.writeString(folder.resolve("key"), key.exportHex()));
        if (!Boolean.getBoolean("payload.s3")) {
          // A bucket ends an idle connection, after which a client has to resume.
          assertThat(stalled.transferTo(OutputStream.nullOutputStream())).isEqualTo(size - 1000);
        }
      }
      try (Stream<Path> files = Files.list(folder.resolve("inbox"))) {
        Path fetched =
            files.filter(file -> file.toString().endsWith("master.bin")).findFirst().orElseThrow();
        assertThat(Files.mismatch(fetched, master)).isEqualTo(-1);
      }
      assertThat(server.log()).doesNotContain("OutOfMemory", "OutOfDirectMemory");
      System.out.println("slowest small request: " + slowestMillis + " ms");
      fillDisk(server, party, provider);
    }
  }

  /** The kernel refuses the server's writes past a size, as it does on a full disk. */
  private void fillDisk(ServeProcess server, Party party, ProviderClient provider)
      throws Exception {
    Assumptions.assumeTrue(
        Files.exists(Path.of("/usr/bin/prlimit")) || "true".equals(System.getenv("CI")),
        "prlimit is missing");
    Path file = Files.write(folder.resolve("small.bin"), new byte[2 << 20]);
    // No copy is made ahead for a suspended stream.
    StreamKey stream = new StreamKey(FEED, party.address());
    provider.suspend(stream);
    provider.publish(FEED, file);
    limitFiles(server, "1000000");
    provider.reinstate(stream);
    String before = party.http().get("/log/checkpoint").text();
    party.ask(FEED).refused(Code.STORAGE_FULL);
    assertThatThrownBy(() -> provider.publish(FEED, file))
        .hasMessageContaining("cannot write the file to its disk");
    assertThat(party.http().get("/log/checkpoint").text()).isEqualTo(before);
    Eventually.holds(() -> folder.resolve("data/payloads/staging").toFile().list().length == 0);
    limitFiles(server, "unlimited");
    party.fetch(FEED);
  }

  private static void limitFiles(ServeProcess server, String bytes) throws Exception {
    assertThat(
            new ProcessBuilder("prlimit", "--pid", "" + server.pid(), "--fsize=" + bytes + ":")
                .start()
                .waitFor())
        .isZero();
  }

  /** Runs the command line with a small heap, and makes small requests until it ends. */
  private void command(ServeProcess server, Party party, Object... arguments) throws Exception {
    List<String> line = SMALL_HEAP.command(Main.class, arguments);
    Path log = folder.resolve("command.log");
    ProcessBuilder builder =
        new ProcessBuilder(line).redirectErrorStream(true).redirectOutput(log.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "ATTESTREAM_SERVER",
                server.uri().toString(),
                "HOME",
                folder.toString(),
                "ATTESTREAM_HOME",
                folder.resolve("home").toString()));
    long began = System.nanoTime();
    Process process = builder.start();
    try {
      while (!process.waitFor(100, java.util.concurrent.TimeUnit.MILLISECONDS)) {
        long start = System.nanoTime();
        party.http().get("/v1/records").ok();
        slowestMillis = Math.max(slowestMillis, (System.nanoTime() - start) / 1_000_000);
        assertThat(Duration.ofNanos(start - began)).isLessThan(Duration.ofMinutes(15));
      }
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.exitValue()).as(Files.readString(log)).isZero();
    System.out.println(arguments[0] + ": " + (System.nanoTime() - began) / 1_000_000 + " ms");
  }
}
