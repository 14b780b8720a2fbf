package org.attestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.attestream.TestJvm;
import org.attestream.TestServer;
import org.attestream.audit.SmallFile;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.record.Hash;
import org.attestream.record.Money;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.server.Server;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsIT {
  @TempDir Path folder;
  private final Server server = TestServer.shared().server();
  private final String feed = "cli-" + UUID.randomUUID();
  private final Map<String, String> environment = new HashMap<>();
  private Path alice;
  private String address;
  private Path trust;

  @BeforeEach
  void openStream() throws IOException {
    environment.put("ATTESTREAM_HOME", folder.resolve("home").toString());
    environment.put("ATTESTREAM_SERVER", server.uri().toString());
    environment.put(
        "ATTESTREAM_TOKEN", file("provider.token", server.providerToken() + "\r\n").toString());
    trust = file("trust.json", server.trust().toJson());
    alice = folder.resolve("alice.key");
    address = run("key", "new", alice, "--json").json().path("address").asText();
    run("feed", "create", feed, "--type", "opaque").exits(0);
    run(
            "stream",
            "open",
            feed,
            address,
            "--window",
            "300d",
            "--price",
            "12.50",
            "--currency",
            "usd")
        .exits(0);
  }

  @Test
  void datasetGoesFromProviderToRecipientAndItsReceiptVerifies() throws IOException {
    Path master = file("day.bin", "data of " + feed);
    RecordId dataset = run("--json", "publish", feed, master).receipt().id();
    Run fetch = run("--key", alice, "--json", "fetch", feed, "--out", folder.resolve("in"));
    RecordId delivery = fetch.receipt().id();
    Path payload = Path.of(fetch.json().path("file").asText());
    assertThat(payload).hasFileName(delivery + "-day.bin").hasSameBinaryContentAs(master);

    Path model = file("model", "model of " + feed);
    Run report = run("report", model, "--used", delivery, "--key", alice, "--json");
    assertThat(report.json().fieldNames()).toIterable().containsExactly("entry", "proof", "anchor");
    RecordId derivative = report.receipt().id();
    Path carol = folder.resolve("carol.key");
    String recipient = run("key", "new", carol).out().strip();
    JsonNode offer =
        run(
                "transfer",
                "--key",
                alice,
                "offer",
                derivative,
                "--to",
                recipient,
                "--price",
                100,
                "--json")
            .json();
    assertThat(offer.at("/statement/currency").asText()).isEqualTo("USD");
    assertThat(run("transfer", "list", "--key", carol).out()).contains("for 100 USD");
    RecordId sale =
        run("transfer", "accept", offer.path("id").asText(), "--key", carol, "--json")
            .receipt()
            .id();

    JsonNode lineage = run("lineage", delivery, "--json").json();
    assertThat(lineage.path("ancestry").findValuesAsText("id")).contains(dataset.toString());
    assertThat(lineage.path("descendants").findValuesAsText("id"))
        .contains(derivative.toString(), sale.toString());
    assertThat(run("lookup", model, "--json").json().findValuesAsText("id"))
        .contains(derivative.toString());
    assertThat(run("lookup", SmallFile.sha256(model).toString().substring(2)).out())
        .contains("derivative");
    assertThat(run("usage", feed).out()).contains("reported");
    assertThat(run("feed", "list", "--token", server.auditorToken()).out()).contains(feed);
    assertThat(run("trace", feed, payload, "--json").json().path("exactCopy").asBoolean()).isTrue();
    run("receipt", delivery, "--key", carol).exits(1);

    Path early = folder.resolve("in/" + delivery + ".receipt.json");
    assertThat(run("verify", early, "--trust", trust, "--file", payload).exits(0).out())
        .contains("anchor was not checked");
    run("verify", early, "--trust", trust, "--file", model).exits(1);
    assertThat(run("verify", early, "--trust", trust, "--rpc", server.rpc()).exits(2).out())
        .contains("not anchored yet");
    run("anchor").exits(0);
    Path anchored = file("anchored.json", run("receipt", delivery, "--key", alice).out());
    JsonNode verdict =
        run("--rpc", server.rpc(), "verify", anchored, "--trust", trust, "--json").exits(0).json();
    assertThat(verdict.path("anchorChecked").asBoolean()).isTrue();
  }

  @Test
  void anchorIsWrongOnlyWhenTheChainContradictsIt() throws IOException {
    String earlier = run("anchor", "--json").json().at("/anchor/transaction").asText();
    RecordId id = run("stream", "suspend", feed, address, "--json").receipt().id();
    run("anchor").exits(0);
    ObjectNode receipt = run("receipt", id, "--json").receipt().toJson();
    // An endpoint that answers, but speaks no JSON-RPC.
    verify(receipt, server.uri()).exits(2);
    receipt.withObject("/anchor").put("transaction", earlier);
    assertThat(verify(receipt, server.rpc()).exits(1).out())
        .contains("does not anchor the checkpoint");
    receipt.withObject("/anchor").put("transaction", Hash.ZERO.toString());
    verify(receipt, server.rpc()).exits(2);

    receipt.withObject("/anchor").put("chainId", 1);
    verify(receipt, server.rpc()).exits(1);
    ObjectNode elsewhere = server.trust().toJson();
    elsewhere.withObject("/anchors/0").put("chainId", 1);
    file("trust.json", elsewhere);
    assertThat(verify(receipt, server.rpc()).exits(2).out()).contains("serves chain");
  }

  @Test
  void gateRefusalsExitWithOneAndCarryTheirCode() throws IOException {
    run("publish", feed, file("a", "a")).exits(0);
    run("stream", "suspend", feed, address).exits(0);
    assertThat(fetch(feed).exits(1).json().path("code").asText()).isEqualTo("stream-suspended");
    run("stream", "reinstate", feed, address).exits(0);
    RecordId delivery = fetch(feed).receipt().id();
    run("publish", feed, file("b", "b")).exits(0);
    assertThat(fetch(feed).exits(1).json().path("delivery").asLong()).isEqualTo(delivery.value());
    assertThat(run("stream", "list", feed).out()).contains("report-owed");
    run("stream", "close", feed, address).exits(0);
    assertThat(fetch(feed).exits(1).json().path("code").asText()).isEqualTo("stream-closed");
  }

  @Test
  void priceWithoutCurrencyAsksWhenTheTermsDisagree() throws IOException {
    List<RecordId> deliveries = new ArrayList<>();
    run("feed", "create", feed + "-free", "--type", "opaque").exits(0);
    run("stream", "open", feed + "-free", address, "--window", "300d").exits(0);
    run("feed", "create", feed + "-eur", "--type", "opaque").exits(0);
    run(
            "stream",
            "open",
            feed + "-eur",
            address,
            "--window",
            "300d",
            "--price",
            1,
            "--currency",
            "EUR")
        .exits(0);
    for (String name : List.of(feed + "-free", feed + "-eur", feed)) {
      run("publish", name, file(name, name)).exits(0);
      deliveries.add(fetch(name).receipt().id());
    }
    assertThat(sell(deliveries.subList(0, 1)).json().at("/statement/currency").asText())
        .isEqualTo(Money.NO_CURRENCY);
    assertThat(sell(deliveries).exits(2).err()).contains("EUR and USD");
  }

  @Test
  void largeUploadThatIsRefusedNamesTheCause() throws IOException {
    Path large = Files.write(folder.resolve("large"), new byte[16 << 20]);
    assertThat(
            run("publish", feed + "-typo", large, "--json").exits(1).json().path("code").asText())
        .isEqualTo("unknown-feed");
    assertThat(
            run("publish", feed, large, "--token", "wrong", "--json")
                .exits(1)
                .json()
                .path("code")
                .asText())
        .isEqualTo("unauthenticated");
  }

  @Test
  void mistakesExitWithTwoAndAreJsonToo() throws IOException {
    Path missing = folder.resolve("missing");
    for (List<?> args :
        List.of(
            List.of("fetsh"),
            List.of("stream"),
            List.of("stream", "open", feed, "0x12", "--window", "1h"),
            List.of("stream", "open", feed, address, "--window", "24"),
            List.of("key", "new", alice),
            List.of("publish", feed, missing),
            List.of("publish", feed, Files.createDirectory(folder.resolve("empty"))),
            List.of("serve", "--data", missing, "--copy-cache-mb", "-1"),
            List.of("serve", "--data", missing, "--direct-downloads"),
            List.of("fetch", feed, "--out", folder),
            List.of("feed", "list", "--token", missing),
            List.of("feed", "list", "--server", "nowhere"),
            List.of("verify", trust, "--trust", trust),
            List.of("verify", trust, "--trust", alice))) {
      Run run = run(Stream.concat(args.stream(), Stream.of("--json")).toArray()).exits(2);
      assertThat(run.json().path("code").asText()).as(run.out()).isIn("usage", "io");
      assertThat(run.err()).startsWith("attestream: ").hasLineCount(1);
    }
  }

  @Test
  void quickHelpSaysWhatPicocliWouldAndTyposGetASuggestion() {
    String quick = run("--help").exits(0).out();
    assertThat(quick).isEqualToIgnoringWhitespace(run("--json", "--help").exits(0).out());
    assertThat(quick.lines()).allMatch(line -> line.length() <= 80);
    assertThat(run("fetsh", "feed").exits(2).err()).contains("did you mean fetch");
  }

  @Test
  void controlCharactersNeverReachTheTerminal() {
    Run run = run("lookup", folder + "/\u001b[2J\u0007x").exits(2);
    assertThat(run.err()).contains("[2Jx").doesNotContain("\u001b");
  }

  @Test
  void helpLoadsNoServerClass() throws Exception {
    Process java =
        new ProcessBuilder(TestJvm.DEFAULT.with("-verbose:class").command(Main.class, "--help"))
            .redirectErrorStream(true)
            .start();
    String loaded = new String(java.getInputStream().readAllBytes(), UTF_8);
    assertThat(java.waitFor()).isZero();
    assertThat(loaded.lines())
        .anyMatch(line -> line.startsWith("Usage: attestream"))
        .noneMatch(
            line ->
                line.matches(
                    ".* (io.micronaut|org.jdbi|org.web3j|org.attestream.(server|ledger|http|local))\\..*"));
  }

  private Run sell(List<RecordId> used) throws IOException {
    RecordId model =
        run("report", file("model", used), "--used", Wording.ids(used), "--key", alice, "--json")
            .receipt()
            .id();
    return run(
        "transfer",
        "offer",
        model,
        "--to",
        SigningKey.random().address(),
        "--price",
        5,
        "--key",
        alice,
        "--json");
  }

  private Run verify(JsonNode receipt, URI rpc) throws IOException {
    return run("verify", file("receipt.json", receipt), "--trust", trust, "--rpc", rpc);
  }

  private Run fetch(String name) {
    return run("fetch", name, "--out", folder.resolve("in"), "--key", alice, "--json");
  }

  private Path file(String name, Object content) throws IOException {
    return Files.writeString(folder.resolve(name), content.toString());
  }

  private Run run(Object... args) {
    return Run.of(environment, args);
  }
}
