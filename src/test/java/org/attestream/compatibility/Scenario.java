package org.attestream.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.attestream.TestChain;
import org.attestream.TestDatabase;
import org.attestream.TestServer;
import org.attestream.api.Offer;
import org.attestream.http.Http;
import org.attestream.http.Party;
import org.attestream.record.Json;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.Signature;
import org.attestream.record.Transfer;

/**
 * Uses every route, and every command that needs no server or chain of its own, on one new log.
 * Baselines name the steps, so add new ones and change none.
 */
final class Scenario {
  private static final String MARK = "--type table --columns LAT,LON --sigma 0.0005";
  private static final Path MASTER = Path.of("docs/examples/monday.csv");

  private final TestServer server;
  private final Path work;
  private final Answers answers;
  private final Http anyone;
  private final Http provider;

  private Scenario(TestServer server, Path work) {
    this.server = server;
    this.work = work;
    anyone = new Http(server.uri(), null);
    provider = new Http(server.uri(), server.providerToken());
    answers =
        new Answers(
            Map.of(
                "ATTESTREAM_SERVER", server.uri().toString(),
                "ATTESTREAM_TOKEN", server.providerToken(),
                "ATTESTREAM_TRUST", server.trustFile().toString(),
                "ATTESTREAM_KEY", work.resolve("alice.key").toString(),
                "ATTESTREAM_HOME", work.resolve("home").toString()));
    answers.let("work", work);
    answers.let("master", MASTER);
    answers.let("rpc", server.rpc());
  }

  static Surface play(Path work) throws IOException {
    try (TestServer server = TestServer.start()) {
      Scenario scenario = new Scenario(server, work);
      scenario.lifecycleCommands();
      scenario.lifecycleRequests();
      scenario.readingRequests();
      scenario.readingCommands();
      scenario.tracingCommands();
      scenario.operatingCommands();
      scenario.refusals();
      return scenario.answers.surface();
    }
  }

  private void lifecycleCommands() throws IOException {
    answers.let("alice", answers.run(0, "key new {work}/alice.key").get("address"));
    answers.let("carol", answers.run(0, "key new {work}/carol.key").get("address"));
    answers.run(0, "key address {work}/alice.key");
    answers.run(0, "feed create ais " + MARK);
    answers.run(0, "stream open ais {alice} --window 24h --price 10.10 --currency USD --share 10");
    answers.run(0, "stream open ais {carol} --window 24h");
    answers.run(0, "publish ais {master}");
    JsonNode fetched = answers.run(0, "fetch ais --out {work}/inbox");
    answers.let("delivery", fetched.at("/entry/index"));
    answers.let("copy", fetched.get("file"));
    answers.run(0, "publish ais docs/examples/tuesday.csv");
    answers.run(0, "status # a report is due");
    answers.run(1, "fetch ais --out {work}/inbox # a report is due");
    answers.write("{work}/model", "weights");
    answers.let(
        "model", answers.run(0, "report {work}/model --used {delivery}").at("/entry/index"));
    answers.let("train", "env > \"$ATTESTREAM_OUTPUT\"");
    JsonNode followed = answers.run(0, "follow ais --out {work}/inbox --once --exec {train}");
    Files.readAllLines(Path.of(followed.get("file").asText())).stream()
        .filter(
            line -> line.matches("ATTESTREAM_(INPUT|OUTPUT|PARENT\\w*|DELIVERY|RECEIPT|FEED)=.*"))
        .forEach(line -> answers.surface().part("follow's variables").part(line.split("=", 2)[0]));
    answers.let(
        "offer", answers.run(0, "transfer offer {model} --to {carol} --price 100").get("id"));
    answers.run(0, "status --key {work}/carol.key");
    answers.run(0, "transfer accept {offer} --key {work}/carol.key");
    for (String change : List.of("suspend", "reinstate", "close")) {
      answers.run(0, "stream " + change + " ais {carol}");
    }
    answers.let("token", answers.run(0, "token issue auditor --label yearly").at("/summary/id"));
    answers.run(0, "token revoke {token}");
    answers.run(0, "anchor");
  }

  private void lifecycleRequests() throws IOException {
    Party bob = Party.signIn(server);
    Party dave = Party.signIn(server);
    Http http = bob.http();
    answers.let("consumer", bob.address());
    answers.let("feed", "raw");
    String message =
        answers
            .send(
                anyone,
                "POST /v1/sign-in/challenge",
                Json.object().put("address", bob.address().toString()))
            .json()
            .get("message")
            .asText();
    Signature signature = bob.key().sign(Signature.messageDigest(message));
    answers.send(
        anyone,
        "POST /v1/sign-in",
        Json.object().put("message", message).put("signature", signature.toString()));
    answers.send(
        provider,
        "POST /v1/feeds",
        """
        {"feed": "raw", "mark": {"type": "table", "version": 1,
          "columns": [{"name": "LAT", "sigma": "0.0005"}, {"name": "LON", "sigma": "0.0005"}]}}
        """);
    String stream = "/v1/feeds/{feed}/streams/{consumer}";
    answers.send(provider, "PUT " + stream, "{\"window\": 3600000}");
    String upload = "POST /v1/feeds/{feed}/datasets?name=day.csv";
    answers.send(provider, upload, Files.readString(MASTER), "Idempotency-Key", "day");
    answers.send(provider, upload + " # retry", Files.readString(MASTER), "Idempotency-Key", "day");

    Offer offer = answers.send(http, "POST /v1/feeds/{feed}/offers").as(Offer.class);
    answers.let("sealedHash", offer.sealedHash());
    answers.send(http, "GET /v1/offers/{sealedHash}/file");
    RecordId delivery =
        answers.send(http, "POST /v1/deliveries", bob.signed(offer.consent(Nonce.random()))).id();
    answers.let("id", delivery);
    answers.send(http, "GET /v1/records/{id}/file", "", "Range", "bytes=1-");
    answers.send(http, "POST /v1/feeds/{feed}/offers # a report is due");
    answers.send(provider, "GET /v1/overview # a report is due");
    answers.send(provider, "GET /v1/streams # a report is due");
    Report report = bob.newReport(null, delivery);
    RecordId model = answers.send(http, "POST /v1/derivatives", bob.signed(report)).id();
    answers.send(http, "POST /v1/derivatives # retry", bob.signed(report));

    Transfer transfer = bob.newTransfer(model, dave);
    answers.let(
        "id", answers.send(http, "POST /v1/transfers", bob.signed(transfer)).json().get("id"));
    answers.send(
        dave.http(),
        "POST /v1/transfers/{id}/acceptance",
        dave.signed(transfer).without("statement"));
    answers.send(http, "GET /v1/transfers/{id}");
    answers.send(http, "GET /v1/transfers");
    answers.send(provider, "POST " + stream + "/suspension");
    answers.send(provider, "GET /v1/overview # a stream is suspended");
    answers.send(provider, "POST " + stream + "/reinstatement");
    answers.send(provider, "POST " + stream + "/closure");

    answers.let(
        "id",
        answers
            .send(provider, "POST /v1/tokens", "{\"role\": \"auditor\"}")
            .json()
            .at("/summary/id"));
    answers.send(provider, "POST /v1/tokens/{id}/revocation");
    answers.send(provider, "POST /v1/anchors");
  }

  private void readingRequests() throws IOException {
    answers.let("file", "app.mjs");
    answers.let("path", "0/000.p/1");
    for (String path :
        List.of(
            "/",
            "/health",
            "/health/live",
            "/health/ready",
            "/console",
            "/console/{file}",
            "/verify",
            "/v1/openapi.json",
            "/v1/trust",
            "/log/checkpoint",
            "/log/tile/{path}")) {
      answers.send(anyone, "GET " + path);
    }
    answers.let(
        "id", answers.send(provider, "GET /v1/records?kind=derivative").json().at("/items/0/id"));
    for (String path :
        List.of(
            "/metrics",
            "/v1/role",
            "/v1/consistency?from=1&to=3",
            "/v1/entries?from=0&limit=2",
            "/v1/feeds",
            "/v1/feeds?limit=1",
            "/v1/usage",
            "/v1/statements",
            "/v1/statements.csv",
            "/v1/records",
            "/v1/records/{id}",
            "/v1/records/{id}/ancestry",
            "/v1/records/{id}/descendants",
            "/v1/tokens",
            "/v1/anchors")) {
      answers.send(provider, "GET " + path);
    }
  }

  private void readingCommands() throws IOException {
    answers.write("{work}/receipt.json", answers.run(0, "receipt {delivery}").toString());
    for (String command :
        List.of(
            "feed list",
            "stream list",
            "token list",
            "transfer list",
            "usage",
            "statement",
            "lineage {model}",
            "lookup {copy}",
            "fetch ais --out {work}/again --again {delivery}",
            "verify {work}/receipt.json --file {copy} --rpc {rpc}",
            "export --out {work}/log",
            "audit --export {work}/log",
            "audit --rpc {rpc}",
            "completion")) {
      answers.run(0, command);
    }
    answers.run(1, "verify {work}/receipt.json --file {master}");
  }

  private void tracingCommands() throws IOException {
    answers.run(0, "trace ais {copy} --evidence {work}/evidence");
    answers.run(0, "evidence verify {work}/evidence");
    answers.let("secret", "11".repeat(32));
    String offline = " {master} " + MARK + " --secret {secret} --consumers 2 ";
    answers.run(0, "fingerprint mark" + offline + "--out {work}/copies");
    answers.run(0, "fingerprint trace" + offline + "{work}/copies/1.csv");

    answers.let("feed", "ais");
    String leak = answers.read("{copy}");
    answers.send(provider, "POST /v1/feeds/{feed}/traces?name=leak.csv&bound=0.000001", leak);
    answers.send(provider, "POST /v1/feeds/{feed}/evidence?name=leak.csv&consumer={alice}", leak);
  }

  private void operatingCommands() throws IOException {
    answers.let("trust", server.trustFile());
    answers.run(0, "pin {trust}");
    assertThat(work.resolve("home/trust")).as("the pins in ATTESTREAM_HOME").isNotEmptyDirectory();

    TestDatabase empty = TestDatabase.create();
    answers.let("database", empty.ownerUrl());
    answers.let("secrets", server.data().resolve("secrets"));
    answers.run(
        0,
        "restore --data {work}/restored --secrets {secrets} --database-url {database} --export"
            + " {work}/log");

    Files.createDirectories(work.resolve("new/secrets"));
    answers.write("{work}/new/secrets/anchor.key", TestChain.fundedAccount().exportHex());
    answers.run(0, "deploy --data {work}/new --rpc {rpc}");
  }

  private void refusals() throws IOException {
    answers.run(2, "feed create");
    answers.run(2, "verify {work}/absent.json");
    answers.run(1, "publish absent {master}");
    answers.write(
        "{work}/log/entries.jsonl",
        answers.read("{work}/log/entries.jsonl").replace("10.10", "10.11"));
    answers.run(1, "audit --export {work}/log # an entry was changed");

    answers.send(anyone, "GET /v1/feeds # no token");
    answers.send(provider, "GET /v1/transfers # another role");
    answers.send(provider, "GET /v1/absent");
    answers.send(provider, "DELETE /v1/feeds");
    answers.send(provider, "POST /v1/feeds # not JSON", "{");
    // A server that no longer read a parameter would not refuse its value.
    answers.let("id", 1);
    Http party = Party.signIn(server).http();
    Surface routes = HttpSurface.offered().part("routes");
    for (String route : routes.names()) {
      for (String parameter : routes.part(route).names()) {
        if (route.startsWith("GET ") && parameter.startsWith("query ")) {
          answers.send(
              route.equals("GET /v1/transfers") ? party : provider,
              route + parameter.replace("query ", "?") + "=%21");
        }
      }
    }
  }
}
