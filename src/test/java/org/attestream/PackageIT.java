package org.attestream;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.assertj.core.api.Assertions;
import org.attestream.record.Receipt;
import org.attestream.server.ServeProcess;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A new user, with the package, the guides and a Java runtime, far from the checkout. */
class PackageIT {
  private static final Path BUILD = Path.of(System.getProperty("attestream.build"));
  private static final String VERSION = System.getProperty("attestream.version");
  private static final String NAME = "attestream-" + VERSION;
  private static final Pattern SERVER_CLASS =
      Pattern.compile(
          " (io\\.(micronaut|netty)|org\\.(jdbi|web3j|postgresql|opencv)|org\\.attestream\\.(server|ledger|http|local|console|distribution))\\.");

  @TempDir static Path folder;
  private static BareMachine machine;
  private static Process server;
  private static String address;
  private static int chainPort;
  private static Path home;
  private static String session;

  /** Both guides, in order, as they are written but for the ports. */
  @BeforeAll
  static void followTheGuides() throws Exception {
    int port = ServeProcess.freePort();
    chainPort = ServeProcess.freePort();
    address = "http://127.0.0.1:" + port;
    machine =
        new BareMachine(
            folder,
            Map.of(
                "ATTESTREAM_PORT",
                "" + port,
                "ATTESTREAM_CHAIN_PORT",
                "" + chainPort,
                "ATTESTREAM_SERVER",
                address,
                // No command here runs long enough to repay the optimizing compiler.
                "JAVA_OPTS",
                "-XX:TieredStopAtLevel=1"));
    Path place = Files.createDirectory(folder.resolve("downloads"));
    Files.copy(BUILD.resolve(NAME + ".tar.gz"), place.resolve(NAME + ".tar.gz"));
    home = place.resolve(NAME);

    List<String> start = Guide.of("docs/start/quick-start.md").blocks();
    Path log = folder.resolve("serve.log");
    server = machine.start(place, start.get(0), log);
    Eventually.holds(
        Duration.ofMinutes(5),
        () -> !server.isAlive() || Assertions.contentOf(log.toFile()).contains("Serving"));
    assertThat(log).content().contains("Serving");
    assertThat(place.toFile().list()).containsExactlyInAnyOrder(NAME, NAME + ".tar.gz");

    String script =
        Stream.of(
                start.subList(1, start.size()),
                Guide.of("docs/guides/provider.md").blocks(),
                Guide.of("docs/guides/consumer.md").blocks())
            .flatMap(List::stream)
            .collect(Collectors.joining());
    session = machine.run(home, script.replace(":8471", ":" + chainPort));
  }

  @AfterAll
  static void stopServer() throws InterruptedException {
    if (server != null) {
      // The shell either waits for Java or has become it.
      boolean shell = server.info().command().orElse("").endsWith("bash");
      (shell ? server.children() : Stream.of(server.toHandle())).forEach(ProcessHandle::destroy);
      server.waitFor();
    }
  }

  @Test
  void tenCommandsLeadToASecondPartysVerifiedReceipt() throws IOException {
    assertThat(Guide.of("docs/start/quick-start.md").commands(3))
        .hasSizeLessThanOrEqualTo(10)
        .last()
        .asString()
        .startsWith("attestream verify");
    assertThat(session)
        .containsSubsequence("+ attestream verify inbox/", "\nVERIFIED", "+ attestream publish");
  }

  @Test
  void theGuidesCommandsDoWhatTheTextSays() throws IOException {
    Receipt report = Receipt.parse(Files.readAllBytes(home.resolve("model.receipt.json")));
    String byStandardTools =
        report.entry().body().payload().orElseThrow().toString().substring(2) + "  -\n";
    assertThat(session).contains(byStandardTools, "refining " + report.id(), "(distribution)");
    assertThat(home.resolve("evidence")).isNotEmptyDirectory();
  }

  /** Maven's commands are the ones that led here, and the package stands in for the launcher. */
  @Test
  void theReadmesCommandsRun() throws Exception {
    List<String> commands = Guide.of("README.md").commands(Integer.MAX_VALUE);
    assertThat(commands)
        .filteredOn(command -> command.startsWith("mvn "))
        .containsExactly("mvn verify", "mvn -DskipTests package");
    Path elsewhere = Files.createDirectory(folder.resolve("elsewhere"));
    Files.createSymbolicLink(elsewhere.resolve("attestream"), home.resolve("bin/attestream"));
    String script =
        commands.stream()
            .filter(command -> !command.startsWith("mvn "))
            .collect(Collectors.joining("\n"));

    assertThat(machine.run(elsewhere, "if command -v node mvn javac; then exit 1; fi\n" + script))
        .contains("copies differ", "suspended", "proven wrong", "traced to Bob");
  }

  @Test
  void theAuditorsGuideRunsWithThePackagesJar() throws Exception {
    Path auditor = Files.createDirectory(folder.resolve("auditor"));
    for (String file :
        List.of("audit/attestream-audit.jar", "data/auditor.token", "data/trust.json")) {
      Files.copy(home.resolve(file), auditor.resolve(Path.of(file).getFileName()));
    }
    String script =
        Guide.of("docs/guides/auditing.md")
            .blocks()
            .get(0)
            .replace("https://data.example.com", address)
            .replace("https://your-endpoint.example", "http://127.0.0.1:" + chainPort);
    assertThat(script).doesNotContain("example");

    assertThat(machine.run(auditor, script))
        .containsSubsequence(
            "attestream-audit.jar export", "attestream-audit.jar audit", "\nVERIFIED");
    assertThat(auditor.resolve("log/entries.jsonl")).isNotEmptyFile();
  }

  @ParameterizedTest
  @ValueSource(strings = {"README.md", "CHANGELOG.md", "CONTRIBUTING.md"})
  void itHoldsTheTopLevelPages(String name) {
    assertThat(home.resolve(name)).hasSameBinaryContentAs(Path.of(name));
  }

  @Test
  void itHoldsNativeCodeForOnePlatformAndThatCodeLoads() throws Exception {
    List<String> natives = new ArrayList<>();
    try (Stream<Path> files = Files.walk(home.resolve("lib"))) {
      for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).toList()) {
        assertThat(jar.getFileName().toString())
            .doesNotMatch("(junit|assertj|duckdb|okhttp|jnr|s3proxy).*");
        try (ZipFile zip = new ZipFile(jar.toFile())) {
          zip.stream()
              .map(ZipEntry::getName)
              .filter(name -> name.matches(".*\\.(so|dll|dylib|jnilib|txz)"))
              .forEach(natives::add);
        }
      }
    }
    assertThat(natives)
        .extracting(name -> name.replaceAll(".*(opencv|secp256k1|postgres).*", "$1"))
        .containsExactlyInAnyOrder("opencv", "secp256k1", "postgres");
    Files.copy(Path.of("src/test/resources/golden/image-v1/master.png"), home.resolve("photo.png"));
    // A second place, to show that the package can move, and that its path may have a space.
    machine.run(home, "mkdir '../my tools' && cp -Rl bin lib '../my tools'");
    machine.run(
        home,
        "'../my tools/bin/attestream' fingerprint mark photo.png --type image --consumers 1 --out"
            + " copies --secret "
            + "ab".repeat(32));
    assertThat(home.resolve("copies/0.png")).isNotEmptyFile();
  }

  @Test
  void itPrintsTheVersionOfTheBuild() throws Exception {
    assertThat(machine.run(home, "bin/attestream --version")).contains("attestream " + VERSION);
  }

  @Test
  void helpVerifyAndFetchLoadNoServerClass() throws Exception {
    machine.run(
        home, "bin/attestream publish ais docs/examples/monday.csv --token data/provider.token");
    for (String command :
        List.of(
            "--help",
            "verify model.receipt.json --trust data/trust.json",
            "fetch ais --out inbox --key alice.key")) {
      String loaded = machine.run(home, "JAVA_OPTS=-Xlog:class+load bin/attestream " + command);
      assertThat(loaded.lines().filter(SERVER_CLASS.asPredicate())).as(command).isEmpty();
      assertThat(loaded)
          .contains("org.attestream.cli.Main source: ")
          .doesNotContain(BUILD.toString());
      assertThat(loaded.contains("Secp256k1CFunctions source"))
          .as("libsecp256k1 is called")
          .isEqualTo(!command.equals("--help"));
      // Java can add to its own class archive only if it came with one.
      assertThat(loaded.contains("cli.Main source: shared"))
          .isEqualTo(loaded.contains("java.lang.Object source: shared"));
    }
  }

  @Test
  void aMavenProjectElsewhereUsesTheClientWithoutTheServer() throws Exception {
    ClientProject project = ClientProject.build(folder.resolve("project"), BUILD, VERSION);

    assertThat(project.classpath())
        .extracting(jar -> jar.getFileName().toString())
        .contains(NAME + "-client.jar")
        .allMatch(
            name ->
                name.matches(
                    "(attestream|jspecify|jackson|bcprov|secp256k1|kotlin-stdlib|annotations)-.*"));
    try (ZipFile client = new ZipFile(BUILD.resolve(NAME + "-client.jar").toFile())) {
      assertThat(client.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName))
          .allMatch(
              name ->
                  name.matches(
                      "org/attestream/(merkle|record|rules|api|chain|audit|client|internal/io)/.*|META-INF/(MANIFEST.MF|maven/.*)"));
    }
    assertThat(machine.run(home, project.command() + " " + address)).contains("Saved 5-monday.csv");
    assertThat(home.resolve("from-java/5-monday.csv"))
        .hasSameBinaryContentAs(home.resolve("inbox/5-monday.csv"));
  }
}
