package org.attestream.tracing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.attestream.TestServer;
import org.attestream.api.TraceResult;
import org.attestream.cli.Run;
import org.attestream.copies.CopyIndex;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.http.Http;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.http.TestFolder;
import org.attestream.record.Delivery;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.RecordId;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Traces, evidence and checks of a dataset that is a folder. */
class FolderTraceIT {
  private static TestServer server;
  private static TestFeed feed;
  private static Party alice;
  private static RecordId dataset;
  private static Entry delivery;
  private static TestFolder master;
  private static TestFolder sealed;
  private static TestFolder copy;

  @TempDir Path folder;

  @BeforeAll
  static void deliver() {
    server = TestServer.start();
    new Http(server.uri(), server.providerToken()).post("/v1/upgrade", "").ok();
    feed = TestFeed.on(server);
    String mark = "{\"mark\":" + Tables.mark("0.0005").toJson() + "}";
    feed.provider().send("PUT", "/v1/feeds/" + feed.name() + "/mark", mark.getBytes(UTF_8)).ok();
    alice = feed.subscriber(Early.ALLOW);
    Party bob = feed.subscriber(Early.ALLOW);
    master = new TestFolder().with("README", "Shards.".getBytes(UTF_8));
    for (int shard = 0; shard < 4; shard++) {
      master.with("train/" + shard + ".csv", Tables.table(shard, 200).getBytes(UTF_8));
    }
    dataset = master.publish(feed);
    TestFolder.consent(server, bob, TestFolder.offer(bob, feed.name()));
    delivery = TestFolder.consent(server, alice, TestFolder.offer(alice, feed.name()));
    sealed = TestFolder.download(alice, "/v1/records/" + delivery.id());
    copy = sealed.opened(delivery);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private static String rows(TestFolder from, int... shards) {
    StringBuilder leak = new StringBuilder(Tables.HEADER);
    for (int shard : shards) {
      leak.append(Tables.rows(new String(from.files().get("train/" + shard + ".csv"), UTF_8), 80));
    }
    return leak.toString();
  }

  private static TraceResult trace(String leak) {
    return feed.provider()
        .post("/v1/feeds/" + feed.name() + "/traces?name=leak.csv", leak)
        .as(TraceResult.class);
  }

  private Run run(Object... args) {
    return Run.of(
        Map.of(
            "ATTESTREAM_HOME", folder.resolve("home").toString(),
            "ATTESTREAM_SERVER", server.uri().toString(),
            "ATTESTREAM_TOKEN", server.providerToken(),
            "ATTESTREAM_TRUST", server.trustFile().toString()),
        args);
  }

  private Path evidence() throws IOException {
    Path leak = Files.writeString(folder.resolve("leak.csv"), rows(copy, 1, 3));
    Path bundle = folder.resolve("bundle");
    run("trace", feed.name(), leak, "--evidence", bundle).exits(0);
    run("evidence", "verify", bundle).exits(0);
    return bundle;
  }

  private Path save(TestFolder files, String name) throws IOException {
    for (Map.Entry<String, byte[]> file : files.files().entrySet()) {
      Path path = folder.resolve(name).resolve(file.getKey());
      Files.createDirectories(path.getParent());
      Files.write(path, file.getValue());
    }
    return folder.resolve(name);
  }

  private Path receipt(RecordId id) throws IOException {
    return Files.writeString(
        folder.resolve(id + ".json"),
        feed.provider().get("/v1/records/" + id).receipt().toString());
  }

  @Test
  void rowsOfSeveralShardsNameTheConsumerTheDatasetAndTheFiles() {
    TraceResult result = trace(rows(copy, 1, 3));

    assertThat(result.accused()).containsExactly(alice.address());
    assertThat(result.ranking()).hasSize(2);
    assertThat(result.ranking().get(0).deliveries()).containsExactly(delivery.id());
    assertThat(String.join(" ", result.notes()))
        .contains("train/1.csv", "train/3.csv", "of dataset " + dataset)
        .doesNotContain("train/2.csv");
    assertThat(trace(rows(master, 1, 3)).accused()).isEmpty();
  }

  @Test
  void evidenceHoldsOnlyTheMatchedFilesEvenWhenTheCopyHasLeftTheCache() throws IOException {
    String index = CopyIndex.name(((Delivery) delivery.body()).key()).toString().substring(2);
    Files.delete(server.data().resolve("payloads").resolve(index.substring(0, 2)).resolve(index));

    try (Stream<Path> files = Files.list(evidence().resolve("copies"))) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .containsExactlyInAnyOrder(
              delivery.id() + ".manifest", delivery.id() + "-2.csv", delivery.id() + "-4.csv");
    }
  }

  @Test
  void aLeakedFolderIsTracedAndGoesIntoTheEvidence() throws IOException {
    Path bundle = folder.resolve("bundle");

    assertThat(run("trace", feed.name(), save(copy, "found"), "--evidence", bundle).exits(0).out())
        .contains("comes from the copy of " + alice.address(), "train/0.csv", "train/3.csv");
    assertThat(bundle.resolve("leak.zip")).exists();
    run("evidence", "verify", bundle).exits(0);
    assertThat(run("trace", feed.name(), save(master, "master")).exits(0).out())
        .contains("Nobody is accused");
  }

  @Test
  void aFolderOfManyFilesIsSampled() throws IOException {
    TestFolder many =
        new TestFolder()
            .with("shard.csv", copy.files().get("train/0.csv"))
            .withRandom("picture", 500);
    for (int i = 0; i < 300; i++) {
      many.with("notes/" + i + ".md", "x".getBytes(UTF_8));
    }

    Run run = run("trace", feed.name(), save(many, "many")).exits(0);

    assertThat(run.err()).contains("256 of its 302 files");
    assertThat(run.out()).contains("comes from the copy of " + alice.address());
  }

  @Test
  void foldersAreTracedWithoutAServer() throws IOException {
    Path masters = save(master, "master");
    String marked =
        Tables.copy(
            Tables.mark("0.0005"),
            Master.of(0, masters.resolve("train/2.csv")),
            MarkKey.derive(new byte[32], "consumer 1"));
    Path found = save(new TestFolder().with("part.csv", marked.getBytes(UTF_8)), "found");

    Run run =
        run(
            "fingerprint",
            "trace",
            masters,
            "--type=table",
            "--columns=x,y",
            "--sigma=0.0005",
            "--secret=" + "00".repeat(32),
            "--consumers=3",
            found);

    assertThat(run.exits(0).out()).contains("comes from the copy of consumer 1.", "train/2.csv");
  }

  @Test
  void changedBundlesAreWrong() throws IOException {
    Path bundle = evidence();
    Path claim = bundle.resolve("evidence.json");
    String places = Files.readString(claim);
    assertWrong(
        bundle, "masters/" + dataset + "-2.csv", master.files().get("train/3.csv"), "signed hash");
    assertWrong(
        bundle,
        "copies/" + delivery.id() + "-2.csv",
        copy.files().get("train/3.csv"),
        "signed hash");
    assertWrong(
        bundle,
        "evidence.json",
        places.replace("\"place\" : 4", "\"place\" : 5").getBytes(UTF_8),
        "not in the manifest");
    assertWrong(
        bundle,
        "masters/" + dataset + ".manifest",
        new TestFolder().with("../x.csv", new byte[1]).manifest(),
        "signed hash");
  }

  private void assertWrong(Path bundle, String member, byte[] changed, String why)
      throws IOException {
    byte[] original = Files.readAllBytes(bundle.resolve(member));
    Files.write(bundle.resolve(member), changed);
    assertThat(run("evidence", "verify", bundle).exits(1).out()).contains(why);
    Files.write(bundle.resolve(member), original);
  }

  @Test
  void verifyAndLookupConfirmTheDatasetAndTheDeliveredFolder() throws IOException {
    Path published = save(master, "master");
    Path delivered = save(copy, "copy");

    run("verify", receipt(dataset), "--file", published).exits(0);
    run("verify", receipt(delivery.id()), "--file", delivered).exits(0);
    run("verify", receipt(delivery.id()), "--file", published).exits(1);
    assertThat(run("lookup", published).exits(0).out()).contains(dataset.toString());
    assertThat(run("lookup", delivered).exits(0).out()).contains(delivery.id().toString());
  }

  @Test
  void noClaimAgainstAnHonestSealIsConfirmed() throws IOException {
    Path receipt = receipt(delivery.id());
    TestFolder claim =
        new TestFolder()
            .with("manifest", copy.manifest())
            .with("sealed-manifest", sealed.manifest())
            .with("files/train/1.csv", sealed.files().get("train/1.csv"));
    assertThat(run("verify", receipt, "--sealed", save(claim, "claim")).exits(0).out())
        .contains("1 of 5");

    claim.with("manifest", master.manifest());
    run("verify", receipt, "--sealed", save(claim, "claim")).exits(2);
    claim
        .with("manifest", copy.manifest())
        .with("files/train/1.csv", sealed.files().get("train/2.csv"));
    run("verify", receipt, "--sealed", save(claim, "claim")).exits(2);
  }
}
