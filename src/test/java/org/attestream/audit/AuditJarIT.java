package org.attestream.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.attestream.TestServer;
import org.attestream.http.TestFeed;
import org.attestream.record.RecordId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jars, as users get them. */
class AuditJarIT {
  private static final Path JAR = Path.of(System.getProperty("attestream.auditJar"));

  @TempDir Path folder;

  @Test
  void itIsSmallAndHoldsNothingOfTheServer() throws IOException {
    assertThat(Files.size(JAR)).isLessThanOrEqualTo(25_000_000);
    assertThat(names(JAR))
        .contains("org/attestream/chain/Anchor.json")
        .anyMatch(name -> name.endsWith("libsecp256k1-jni.so"))
        .noneMatch(
            name -> name.matches("(?i).*(micronaut|netty|postgres|jdbi|flyway|opencv|web3j).*"))
        .noneMatch(name -> name.matches("org/attestream/(ledger|http|server|cli)/.*"));
  }

  @Test
  void itPrintsTheVersionOfTheBuild() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process = new ProcessBuilder(java, "-jar", JAR.toString(), "--version").start();
    assertThat(process.inputReader().lines())
        .containsExactly("attestream-audit " + System.getProperty("attestream.version"));
  }

  @Test
  void theMainArtifactHoldsOnlyOurClasses() throws IOException {
    assertThat(names(Path.of(System.getProperty("attestream.mainJar"))))
        .filteredOn(name -> name.endsWith(".class"))
        .contains("org/attestream/client/AttestreamClient.class")
        .allMatch(name -> name.startsWith("org/attestream/"));
  }

  @Test
  void itVerifiesExportsAndAuditsByItself() throws Exception {
    try (TestServer server = TestServer.start()) {
      TestFeed feed = TestFeed.on(server);
      RecordId dataset = feed.publish();
      feed.provider().post("/v1/anchors", "").ok();
      String receipt = feed.provider().get("/v1/records/" + dataset).ok().text();
      Path file = Files.writeString(folder.resolve("receipt.json"), receipt);
      Path export = folder.resolve("export");

      run(server, 0, "verify", file);
      run(server, 0, "audit");
      run(server, 0, "export", "--out", export);
      run(server, 0, "audit", "--export", export);

      UnaryOperator<String> tamper = text -> text.replace(feed.name().toString(), "other");
      Files.writeString(file, tamper.apply(receipt));
      run(server, 1, "verify", file);
      Path entries = export.resolve("entries.jsonl");
      Files.writeString(entries, tamper.apply(Files.readString(entries)));
      run(server, 1, "audit", "--export", export);
    }
  }

  private void run(TestServer server, int exit, Object... args) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-jar", JAR.toString(), "--json"));
    Stream.of(args).map(Object::toString).forEach(command::add);
    Path err = folder.resolve("err");
    ProcessBuilder builder = new ProcessBuilder(command).redirectError(err.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "ATTESTREAM_HOME", folder.toString(),
                "ATTESTREAM_SERVER", server.uri().toString(),
                "ATTESTREAM_TOKEN", server.auditorToken(),
                "ATTESTREAM_TRUST", server.trustFile().toString(),
                "ATTESTREAM_RPC", server.rpc().toString()));
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor())
        .as("%s%n%s%s", command, out, Files.readString(err))
        .isEqualTo(exit);
    // A JVM that lacks a class also exits with 1, but prints no result.
    assertThat(out).as(Files.readString(err)).startsWith("{");
  }

  private static List<String> names(Path jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      return zip.stream().map(ZipEntry::getName).toList();
    }
  }
}
