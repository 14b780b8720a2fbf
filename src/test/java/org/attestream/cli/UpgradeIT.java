package org.attestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.attestream.TestServer;
import org.attestream.api.ApiJson;
import org.attestream.api.Problem;
import org.attestream.client.AttestreamClient;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A log in use goes from version 1 to version 2, through the commands alone. */
class UpgradeIT {
  private static final Path EXAMPLE = Path.of("docs/examples/consumer.mjs");
  private static final String EXAMPLE_AS_RELEASED =
      "0x998f663e7e4b774447057a35f84e5256106259f0fd9656c3be605e8e488cba94";

  @TempDir Path folder;
  private final SigningKey alice = SigningKey.random();
  private final SigningKey bob = SigningKey.random();
  private final SigningKey moved = SigningKey.random();
  private Shell shell;

  @Test
  void releasedCommandsLeaveVersionOneAndNewOnesAreAuditedAndBilled() throws Exception {
    try (TestServer server = TestServer.start()) {
      shell = new Shell(server, folder);
      RecordId sale = runReleasedCommands();
      assertThat(shell.type("credit " + sale).exits(1).err()).contains("attestream upgrade");
      assertThat(exportedKinds())
          .containsExactlyInAnyOrderElementsOf(
              Stream.of(Kind.values()).filter(kind -> kind.version() == 1).toList());
      shell.type("audit --state", folder.resolve("state")).exits(0);

      assertThat(shell.type("upgrade").exits(0).out()).contains("auditors", "servers", "clients");
      long size = size();
      assertThat(shell.type("upgrade").exits(0).out()).startsWith("Nothing changed");
      assertThat(size()).isEqualTo(size);

      runReleasedJavaScriptConsumer();
      runNewCommands(sale);
      assertThat(exportedKinds()).isEqualTo(EnumSet.complementOf(EnumSet.of(Kind.FOLDER)));
      shell.type("anchor").exits(0);
      shell.type("audit --rpc " + server.rpc(), "--state", folder.resolve("state")).exits(0);
      checkStatements(sale);
    }
  }

  private long size() {
    return AttestreamClient.connect(shell.server().uri(), shell.server().trust())
        .checkpoint()
        .head()
        .size();
  }

  /** Returns the sale. */
  private RecordId runReleasedCommands() throws IOException {
    String stream = "ais " + alice.address();
    shell.type("feed create ais --type opaque").exits(0);
    shell.type("stream open " + stream + " --window 1h").exits(0);
    shell
        .type("stream open " + stream + " --window 1d --price 10 --currency USD --share 10")
        .exits(0);
    shell.publish("ais", "monday.csv");
    RecordId model = shell.report(shell.fetch("ais", alice), alice);
    String offer =
        shell
            .type(
                "--json transfer offer %s --to %s --price 300 --key"
                    .formatted(model, bob.address()),
                shell.keyFile(alice))
            .exits(0)
            .json()
            .path("id")
            .asText();
    RecordId sale = shell.append("transfer accept " + offer, "--key", shell.keyFile(bob));
    for (String change : List.of("suspend", "reinstate", "close")) {
      shell.type("stream " + change + " " + stream).exits(0);
    }
    shell.type("feed create table --columns LAT,LON --sigma 0.0005").exits(0);
    shell.type("stream open table --window 1d", bob.address()).exits(0);
    for (int i = 0; i < 2; i++) {
      shell.type("publish table docs/examples/monday.csv").exits(0);
    }
    Run fetch = shell.type("--json fetch table --out", folder, "--key", shell.keyFile(bob));
    assertThat(fetch.receipt().entry().body().kind()).isEqualTo(Kind.DELIVERY);
    shell
        .type("trace table", fetch.json().path("file").asText(), "--evidence", folder.resolve("e"))
        .exits(0);
    shell.type("anchor").exits(0);
    return sale;
  }

  private void runReleasedJavaScriptConsumer() throws Exception {
    assertThat(SmallFile.sha256(EXAMPLE))
        .as("if the example changes, run a copy of the released one here")
        .hasToString(EXAMPLE_AS_RELEASED);
    SigningKey key = SigningKey.random();
    shell.type("feed create js --type opaque").exits(0);
    shell.type("stream open js --window 1d", key.address()).exits(0);
    shell.publish("js", "first.bin");
    JsonNode round = example(key).exits(0).json();
    assertThat(Path.of(round.path("file").asText())).hasContent("data of first.bin");

    shell.publish("js", "second.bin");
    shell.type("stream change js --until 2099-01-01", key.address()).exits(0);
    long size = size();
    assertThat(example(key).exits(1).err()).startsWith("client-too-old: ");
    assertThat(size()).isEqualTo(size);
  }

  private Run example(SigningKey key) throws Exception {
    Path out = folder.resolve("stdout");
    Path err = folder.resolve("stderr");
    TestServer server = shell.server();
    ProcessBuilder command =
        new ProcessBuilder(
            Stream.of("node", EXAMPLE, server.uri(), server.trustFile(), "js", folder.resolve("js"))
                .map(Object::toString)
                .toList());
    command.environment().put("ATTESTREAM_PRIVATE_KEY", key.exportHex());
    Process node = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      assertThat(node.waitFor(2, TimeUnit.MINUTES)).as("the example ends").isTrue();
    } finally {
      node.destroyForcibly();
    }
    return new Run(node.exitValue(), Files.readString(out), Files.readString(err));
  }

  private void runNewCommands(RecordId sale) throws IOException {
    shell.publish("ais", "tuesday.csv");
    RecordId mistake = shell.publish("ais", "mistake.csv");
    shell.publish("ais", "thursday.csv");
    shell.type("stream open ais --window 1d --price 20 --currency USD", alice.address()).exits(0);
    RecordId terms =
        shell.append(
            "stream change ais --from first --licence",
            shell.file("licence.txt", "No redistribution"),
            alice.address());
    shell.type("skip ais --key", shell.keyFile(alice)).exits(0);
    shell.fetch("ais", alice, "--accept-terms", terms);
    shell.type("dataset withdraw --credit " + mistake, "--reason", "wrong file").exits(0);
    shell.type("credit " + sale, "--reason", "goodwill").exits(0);
    shell.type("stream rekey table", bob.address()).exits(0);
    shell.type("feed change table --columns LAT --sigma 0.001").exits(0);
    assertThat(shell.type("consumer move", shell.moveFile(alice, moved, false)).exits(0).out())
        .contains("did not sign");
    shell.report(shell.fetch("ais", moved, "--accept-terms", terms), moved);
  }

  private void checkStatements(RecordId sale) throws IOException {
    String caveat =
        "The key of " + alice.address() + " did not sign the move to " + moved.address();
    for (String command : List.of("statement", "statement --json", "statement --csv")) {
      String served = shell.type(command).exits(0).out();
      assertThat(served)
          .contains("monday.csv", "mistake.csv", "thursday.csv", "wrong file", "goodwill", caveat)
          .doesNotContain("tuesday.csv")
          .isEqualTo(shell.type(command, "--export", folder.resolve("export")).exits(0).out());
    }
    assertThat(shell.type("statement").out())
        .contains("a credit of record " + sale + " (reason: goodwill)", "Total: 30.00 USD");
  }

  /** Also requires that each record of version 2 is described in words. */
  private Set<Kind> exportedKinds() throws IOException {
    Path export = folder.resolve("export");
    shell.type("export --out", export).exits(0);
    Set<Kind> kinds = EnumSet.noneOf(Kind.class);
    for (String line : Files.readAllLines(export.resolve("entries.jsonl"))) {
      JsonNode entry = Json.parse(line.getBytes(UTF_8));
      Kind kind = Kind.parse(entry.path("kind").asText());
      if (kinds.add(kind) && kind.version() > 1) {
        assertThat(shell.type("receipt " + entry.path("index")).exits(0).err())
            .contains("(" + kind + ")")
            .doesNotContain("{");
      }
    }
    return kinds;
  }

  @Test
  void aServerThatKnowsVersionOneAloneIsSaidToBeTooOld() throws IOException {
    byte[] trust =
        Files.readAllBytes(Release.ALL.resolve("0.1.0").resolve("data").resolve("trust.json"));
    byte[] notFound = ApiJson.bytes(Problem.of(new Refusal(Code.NOT_FOUND, "no such route")));
    byte[] postOnly = ApiJson.bytes(Problem.of(new Refusal(Code.METHOD_NOT_ALLOWED, "no GET")));
    HttpServer old =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    old.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          int status = path.equals("/v1/trust") ? 200 : path.endsWith("/datasets") ? 405 : 404;
          exchange.sendResponseHeaders(status, 0);
          exchange
              .getResponseBody()
              .write(status == 200 ? trust : status == 405 ? postOnly : notFound);
          exchange.close();
        });
    old.start();
    try {
      Map<String, String> environment =
          Map.of(
              "ATTESTREAM_SERVER",
              "http://127.0.0.1:" + old.getAddress().getPort(),
              "ATTESTREAM_TOKEN",
              "token",
              "ATTESTREAM_HOME",
              folder.toString());
      assertThat(Run.of(environment, "upgrade").exits(1).err()).contains("too old", "update it");
      assertThat(Run.of(environment, "credit", 5).exits(1).err()).contains("too old");
      assertThat(Run.of(environment, "dataset", "list", "ais").exits(1).err()).contains("too old");
    } finally {
      old.stop(0);
    }
  }
}
