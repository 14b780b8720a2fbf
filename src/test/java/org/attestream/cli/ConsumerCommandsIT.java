package org.attestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.attestream.Eventually;
import org.attestream.TestJvm;
import org.attestream.TestServer;
import org.attestream.audit.FolderHash;
import org.attestream.cli.internal.shared.Wording;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.record.Derivative;
import org.attestream.record.Early;
import org.attestream.record.Kind;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConsumerCommandsIT {
  /** Builds on the parent, so each output shows its whole line. */
  private static final String TRAIN =
      "cat ${ATTESTREAM_PARENT_OUTPUT:+\"$ATTESTREAM_PARENT_OUTPUT\"} \"$ATTESTREAM_INPUT\""
          + " >\"$ATTESTREAM_OUTPUT\"; echo \" $ATTESTREAM_FEED $ATTESTREAM_DELIVERY\""
          + " >>\"$ATTESTREAM_OUTPUT\"";

  /** Not the shared one, whose clock other tests move further ahead than {@code verify} allows. */
  private static TestServer server;

  private final TestFeed feed = TestFeed.on(server);
  private final Party alice = feed.subscriber(Early.HOLD);
  private final Map<String, String> environment = new HashMap<>();

  @TempDir Path folder;
  private Path inbox;

  @BeforeAll
  static void start() {
    server = TestServer.start();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @BeforeEach
  void signIn() throws IOException {
    inbox = folder.resolve("in 'box' $(exit 9); \"x");
    environment.put("ATTESTREAM_HOME", folder.resolve("home").toString());
    environment.put("ATTESTREAM_SERVER", server.uri().toString());
    environment.put(
        "ATTESTREAM_KEY",
        Files.writeString(folder.resolve("alice.key"), alice.key().exportHex()).toString());
    environment.put("SCRATCH", folder.toString());
  }

  @Test
  void changedTermsAreRefusedInAnyFolderUntilAccepted() throws IOException {
    feed.publish(3);
    feed.terms(alice, TestFeed.WINDOW, Early.ALLOW).ok();
    assertThat(fetch().exits(0).err()).contains("report within 10m", "(100%)");
    RecordId terms = feed.terms(alice, Duration.ofHours(2), Early.ALLOW).id();

    Run refused = run("fetch", feed.name(), "--out", folder.resolve("other"), "--json").exits(1);
    assertThat(refused.json().path("code").asText()).isEqualTo("terms-changed");
    assertThat(refused.err()).contains("within 10m", "within 2h", "--accept-terms " + terms);
    assertThat(run("status").out()).contains("changed since your last delivery");
    RecordId later = feed.terms(alice, Duration.ofHours(3), Early.ALLOW).id();
    fetch("--accept-terms", terms).exits(1);
    assertThat(feed.records(Kind.DELIVERY)).hasSize(1);

    fetch("--accept-terms", later).exits(0);
    fetch().exits(0);
  }

  @Test
  void statusAndRefusalsNameDeliveryDeadlineAndRemedy() throws IOException {
    Duration window = Duration.ofMinutes(2);
    feed.terms(alice, window, Early.HOLD).ok();
    feed.publish();
    assertThat(run("status").out()).contains("Due:   nothing", "attestream fetch " + feed.name());
    Receipt delivery = fetch().receipt();
    feed.publish();
    long deadline = delivery.entry().time() + window.toMillis();
    String remedy = "attestream report FILE --used " + delivery.id();

    assertThat(run("status").out())
        .contains("delivery " + delivery.id() + " by " + Wording.time(deadline), remedy);
    assertThat(run("status", feed.name(), "--json").json().at("/streams/0/due/0/deadline").asLong())
        .isEqualTo(deadline);
    assertThat(fetch().exits(1).err()).contains(Instant.ofEpochMilli(deadline).toString(), remedy);

    server.clock().advance(window.plusSeconds(1));
    assertThat(run("status").out()).contains("(overdue)", "reinstate");
    assertThat(fetch().exits(1).err())
        .contains(
            "delivery " + delivery.id(),
            Instant.ofEpochMilli(deadline).toString(),
            "ask the provider to reinstate");
  }

  @Test
  void folderIsReportedVerifiedAndOfferedOn() throws IOException {
    feed.publish();
    RecordId delivery = fetch().receipt().id();
    Path model = Files.createDirectory(folder.resolve("model"));
    Files.writeString(model.resolve("weights"), "of " + feed.name());
    Run report = run("report", model, "--used", delivery, "--json");
    Path receipt = Files.writeString(folder.resolve("receipt.json"), report.out());
    assertThat(
            run("report", FolderHash.ofFileOrFolder(model), "--used", delivery, "--json")
                .receipt()
                .id())
        .isEqualTo(report.receipt().id());
    run("verify", receipt, "--trust", server.trustFile(), "--file", model).exits(0);
    Files.writeString(model.resolve("extra"), "");
    run("verify", receipt, "--trust", server.trustFile(), "--file", model).exits(1);

    Path carol = folder.resolve("carol.key");
    String recipient = run("key", "new", carol).out().strip();
    String offer =
        run("transfer", "offer", report.receipt().id(), "--to", recipient, "--json")
            .json()
            .path("id")
            .asText();
    assertThat(run("status", "--key", carol).out())
        .contains("No streams", "transfer accept " + offer);
    assertThat(run("transfer", "list", "--waiting", "--json").json()).isEmpty();
    assertThat(run("transfer", "list", "--waiting", "--key", carol).out()).contains(offer);
    run("transfer", "accept", offer, "--key", carol).exits(0);
    assertThat(run("transfer", "list", "--waiting", "--key", carol, "--json").json()).isEmpty();
  }

  @Test
  void followChainsItsReportsAndAnchorsItsReceipts() throws IOException {
    feed.publish();
    RecordId byHand = alice.report(null, alice.fetch(feed.name()));
    feed.publish(2);

    List<Receipt> reports = reports(follow(TRAIN));

    assertThat(reports)
        .extracting(receipt -> statement(receipt).parent())
        .containsExactly(byHand, reports.get(0).id());
    RecordId first = statement(reports.get(0)).used().get(0);
    RecordId second = statement(reports.get(1)).used().get(0);
    Path output = inbox.resolve(second + ".output");
    assertThat(output)
        .content()
        .containsSubsequence(feed.name() + " " + first, feed.name() + " " + second);
    Path stranger = Files.writeString(inbox.resolve("1.receipt.json"), "not a receipt");
    feed.provider().post("/v1/anchors", "").ok();

    assertThat(reports(follow("exit 1"))).isEmpty();

    assertThat(stranger).hasContent("not a receipt");
    for (RecordId id : List.of(first, second, reports.get(0).id())) {
      assertThat(Receipt.parse(Files.readAllBytes(inbox.resolve(id + ".receipt.json"))).anchor())
          .isNotNull();
    }
    run(
            "verify",
            inbox.resolve(reports.get(1).id() + ".receipt.json"),
            "--file",
            output,
            "--trust",
            server.trustFile(),
            "--rpc",
            server.rpc())
        .exits(0);
    feed.publish();
    assertThat(statement(follow(TRAIN, "--no-parent").receipt()).parent()).isNull();
  }

  @Test
  void failedCommandReportsNothingAndGetsTheSameDeliveryAgain() throws IOException {
    feed.terms(alice, TestFeed.WINDOW, Early.ALLOW).ok();
    feed.publish();
    Map<String, String> failures =
        Map.of(
            "echo half >\"$ATTESTREAM_OUTPUT\"; exit 3", "exited with 3",
            "true", "left no file or folder",
            "mkdir \"$ATTESTREAM_OUTPUT\"", "holds no data",
            "cp \"$ATTESTREAM_INPUT\" \"$ATTESTREAM_OUTPUT\"", "the file you received",
            "echo spoiled >\"$ATTESTREAM_INPUT\"; false", "exited with 1");
    for (Map.Entry<String, String> failure : failures.entrySet()) {
      Run run = follow(failure.getKey()).exits(1);
      assertThat(run.json().path("code").asText()).isEqualTo("command-failed");
      assertThat(run.err()).contains(failure.getValue());
      feed.publish();
    }
    assertThat(run("usage", "--json").json().findValuesAsText("status")).containsExactly("waiting");
    String delivery = feed.records(Kind.DELIVERY).get(0);
    feed.change(alice, "suspension").ok();
    feed.change(alice, "reinstatement").ok();

    List<Receipt> reports = reports(follow(TRAIN));

    assertThat(reports).hasSize(6);
    assertThat(statement(reports.get(0)).used()).containsExactly(RecordId.parse(delivery));
    assertThat(inbox.resolve(delivery + ".6.output")).content().startsWith("dataset ");
    assertThat(inbox.toFile().list((unused, name) -> name.endsWith(".output"))).hasSize(6);
  }

  @Test
  void loopOutlastsFailureAndSuspensionAndEndsWithItsStream() throws Exception {
    feed.publish();
    String failsOnce = "mkdir \"$SCRATCH/tried\" 2>/dev/null && exit 1; " + TRAIN;
    CompletableFuture<Run> loop =
        CompletableFuture.supplyAsync(
            () ->
                run("follow", feed.name(), "--out", inbox, "--every", "20ms", "--exec", failsOnce));
    try {
      awaitReports(1);
      feed.change(alice, "suspension").ok();
      feed.publish();
      feed.change(alice, "reinstatement").ok();
      awaitReports(2);
    } finally {
      feed.change(alice, "closure").ok();
    }
    assertThat(loop.get().exits(1).err()).contains("exited with 1", "is closed");
  }

  @Test
  void followThatIsKilledWhileTrainingGoesOnWithTheSameDelivery() throws Exception {
    feed.publish();
    ProcessBuilder builder =
        new ProcessBuilder(
                TestJvm.DEFAULT.command(
                    Main.class,
                    "follow",
                    feed.name().toString(),
                    "--out",
                    inbox.toString(),
                    "--once",
                    "--exec",
                    "echo training; echo half >\"$ATTESTREAM_OUTPUT\"; kill -9 $PPID"))
            .redirectError(folder.resolve("err").toFile());
    builder.environment().putAll(environment);
    Process killed = builder.start();
    assertThat(killed.getInputStream().readAllBytes()).isEmpty();
    assertThat(killed.waitFor()).isEqualTo(137);
    assertThat(folder.resolve("err")).content().contains("training\n");

    Report report = statement(follow(TRAIN).receipt());

    assertThat(feed.records(Kind.DELIVERY)).containsExactly(report.used().get(0).toString());
    assertThat(inbox.resolve(report.used().get(0) + ".output")).doesNotExist();
  }

  @Test
  void bashCompletesCommandsAndOptions() throws Exception {
    Path script = Files.writeString(folder.resolve("completion"), run("completion").exits(0).out());
    String complete =
        """
        source "$1"
        offer() {
          COMP_WORDS=(attestream "$@") COMP_CWORD=$# COMP_LINE="attestream $*"
          _complete_attestream
          echo "${COMPREPLY[@]}"
        }
        offer fol; offer transfer acc; offer follow --ex
        """;
    Process bash = new ProcessBuilder("bash", "-c", complete, "bash", script.toString()).start();
    assertThat(new String(bash.getInputStream().readAllBytes(), UTF_8))
        .isEqualTo("follow\naccept\n--exec\n");
  }

  private void awaitReports(int count) {
    Eventually.holds(
        () -> alice.http().get("/v1/records?kind=derivative").column("id").size() == count);
  }

  private static Report statement(Receipt receipt) {
    return ((Derivative) receipt.entry().body()).statement();
  }

  private static List<Receipt> reports(Run run) {
    return run.exits(0).out().lines().map(line -> Receipt.parse(line.getBytes(UTF_8))).toList();
  }

  private Run follow(String command, Object... more) {
    return run(
        Stream.concat(
                Stream.of(
                    "follow", feed.name(), "--out", inbox, "--once", "--json", "--exec", command),
                Stream.of(more))
            .toArray());
  }

  private Run fetch(Object... more) {
    return run(
        Stream.concat(Stream.of("fetch", feed.name(), "--out", inbox, "--json"), Stream.of(more))
            .toArray());
  }

  private Run run(Object... args) {
    return Run.of(environment, args);
  }
}
