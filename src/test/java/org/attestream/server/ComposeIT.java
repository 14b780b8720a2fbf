package org.attestream.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.attestream.Eventually;
import org.attestream.TestJvm;
import org.attestream.audit.SmallFile;
import org.attestream.chain.ChainReader;
import org.attestream.cli.Main;
import org.attestream.http.Http;
import org.attestream.local.LocalPostgres;
import org.attestream.record.Checkpoint;
import org.attestream.record.Nonce;
import org.attestream.record.Trust;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.yaml.snakeyaml.Yaml;

/** Runs docker-compose.yml's commands, environment, SQL and health checks as plain processes. */
class ComposeIT {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+):([?-])([^}]*)}");

  private final JsonNode compose =
      new ObjectMapper()
          .valueToTree(new Yaml().load(Files.readString(Path.of("docker-compose.yml"))));
  private final Map<String, String> dotEnv = new HashMap<>();
  private final Map<String, String> ports = new HashMap<>();
  private final List<Process> started = new ArrayList<>();

  @TempDir Path folder;

  ComposeIT() throws IOException {}

  @Test
  void servicesHaveChecksVolumesAndNoBuiltInSecrets() throws IOException {
    assertThat(compose.get("services").fieldNames())
        .toIterable()
        .containsExactly("database", "chain", "server");
    for (JsonNode service : compose.get("services")) {
      assertThat(service.at("/healthcheck/test/0").asText()).isEqualTo("CMD");
      assertThat(service.get("volumes"))
          .isNotEmpty()
          .map(volume -> volume.asText().split(":", -1)[0])
          .allMatch(
              source -> compose.get("volumes").has(source) || Files.isRegularFile(Path.of(source)));
      service.path("ports").forEach(port -> assertThat(port.asText()).startsWith("127.0.0.1:"));
      service
          .path("depends_on")
          .fieldNames()
          .forEachRemaining(name -> assertThat(compose.get("services").has(name)).isTrue());
      for (Map.Entry<String, JsonNode> setting : service.get("environment").properties()) {
        if (setting.getKey().matches(".*(PASSWORD|DATABASE).*")) {
          assertThat(setting.getValue().asText()).contains("_PASSWORD:?");
        }
      }
    }
    String dockerfile = Files.readString(Path.of("Dockerfile"));
    assertThat(dockerfile.replace("\\\n", "").lines())
        .allMatch(
            line ->
                line.matches(
                    "|#.*|(FROM|COPY|RUN|ENV|WORKDIR|USER|VOLUME|EXPOSE|HEALTHCHECK|ENTRYPOINT|CMD)"
                        + " .+"));
    assertThat(dockerfile)
        .contains("\nUSER attestream\n", "ATTESTREAM_DATA=/data", "ATTESTREAM_HOST=0.0.0.0")
        .doesNotContain("PASSWORD");
    assertThat(Files.readAllLines(Path.of(".dockerignore")))
        .contains("*", "!pom.xml", "!src", "!audit", "!db")
        .doesNotContain("!.env");
  }

  @Test
  void theSameConfigurationServesAndAnchors() throws Exception {
    assumeTrue(
        "true".equals(System.getenv("CI"))
            || Stream.of("psql", "pg_isready", "curl")
                .allMatch(tool -> succeeds(List.of(tool, "--version"), Map.of())),
        "this test needs psql 15 or later, pg_isready and curl");
    ports.put("8470", "" + ServeProcess.freePort());
    ports.put("8471", "" + ServeProcess.freePort());
    try (LocalPostgres postgres =
        LocalPostgres.start(folder.resolve("database"), "unused", "unused")) {
      String superuser = postgres.superuserUrl().replace("/attestream?", "/postgres?");
      Jdbi.create(superuser)
          .useHandle(
              sql -> {
                sql.execute("DROP DATABASE attestream");
                sql.execute("DROP ROLE attestream_owner, attestream_server");
              });
      URI address = URI.create(superuser.substring("jdbc:".length()));
      ports.put("5432", "" + address.getPort());
      launch("chain", "8471");
      String init = compose.at("/services/database/volumes/1").asText().split(":", -1)[0];
      assertThat(
              succeeds(
                  List.of("psql", "-X", "-d", address.toString(), "-f", init),
                  environment("database")))
          .as(this::log)
          .isTrue();
      awaitHealthy("database");
      awaitHealthy("chain");
      launch("server", "8470");
      awaitHealthy("server");

      Http provider =
          new Http(
              URI.create("http://127.0.0.1:" + ports.get("8470")),
              Files.readString(folder.resolve("server/provider.token")).strip());
      provider.post("/v1/anchors", "").ok();
      Trust trust = SmallFile.trust(folder.resolve("server/trust.json"));
      assertThat(
              new ChainReader(URI.create("http://127.0.0.1:" + ports.get("8471")))
                  .latest(trust.anchors().get(0))
                  .orElseThrow()
                  .head())
          .isEqualTo(Checkpoint.parse(provider.get("/log/checkpoint").text()).head());
      String url = environment("server").get("ATTESTREAM_DATABASE_URL");
      Jdbi asServer = Jdbi.create(new DatabaseUrls(url, url).server());
      assertThatThrownBy(() -> asServer.useHandle(sql -> sql.execute("DELETE FROM entries")))
          .hasMessageContaining("permission denied");
      assertThatThrownBy(() -> asServer.useHandle(sql -> sql.execute("DROP TABLE entries")))
          .hasMessageContaining("must be owner");
      assertThat(log()).doesNotContain(dotEnv.values());
    } finally {
      started.forEach(Process::destroy);
      for (Process process : started) {
        process.waitFor();
      }
    }
  }

  /** Fills in variables as Compose does, and moves each service to a free port on loopback. */
  private String local(String text) {
    String moved =
        Pattern.compile("\\b(5432|8470|8471)\\b")
            .matcher(text.replaceAll("(database|chain):(?=\\d)", "127.0.0.1:"))
            .replaceAll(port -> ports.get(port.group()));
    return VARIABLE
        .matcher(moved)
        .replaceAll(
            variable ->
                Matcher.quoteReplacement(
                    variable.group(2).equals("-")
                        ? variable.group(3)
                        : dotEnv.computeIfAbsent(
                            variable.group(1), name -> Nonce.random().toString())));
  }

  private Map<String, String> environment(String service) {
    Map<String, String> environment =
        new HashMap<>(Map.of("ATTESTREAM_DATA", folder.resolve(service).toString()));
    compose
        .at("/services/" + service + "/environment")
        .properties()
        .forEach(setting -> environment.put(setting.getKey(), local(setting.getValue().asText())));
    return environment;
  }

  private List<String> words(String service, String key) {
    List<String> words = new ArrayList<>();
    compose.at("/services/" + service + key).forEach(word -> words.add(local(word.asText())));
    return words;
  }

  private void launch(String service, String port) throws IOException {
    List<String> command = TestJvm.DEFAULT.command(Main.class);
    command.addAll(words(service, "/command"));
    Process process = start(command, environment(service));
    started.add(process);
    // Each health check is a process, and too many would slow the start that they wait for.
    assertThatCode(() -> Eventually.listens(process, Integer.parseInt(ports.get(port))))
        .as(this::log)
        .doesNotThrowAnyException();
  }

  private void awaitHealthy(String service) {
    List<String> check = words(service, "/healthcheck/test");
    Eventually.holds(
        () -> {
          assertThat(started).as(this::log).allMatch(Process::isAlive);
          return succeeds(check.subList(1, check.size()), Map.of("no_proxy", "127.0.0.1"));
        });
  }

  private Process start(List<String> command, Map<String, String> environment) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile()));
    builder.environment().putAll(environment);
    return builder.start();
  }

  private boolean succeeds(List<String> command, Map<String, String> environment) {
    try {
      return start(command, environment).onExit().join().exitValue() == 0;
    } catch (IOException e) {
      return false;
    }
  }

  private String log() {
    try {
      return Files.readString(folder.resolve("log"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
