package org.attestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.attestream.Shared;
import org.attestream.TestServer;
import org.attestream.audit.SmallFile;
import org.attestream.fingerprint.internal.mark.image.Photo;
import org.attestream.http.Http;
import org.attestream.record.Json;
import org.attestream.record.Nonce;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TraceCommandsIT {
  private static final List<String> MARK =
      List.of("--type", "table", "--columns", "lat,lon", "--sigma", "0.0005");

  @TempDir Path folder;
  private final TestServer server = TestServer.shared();
  private final String feed = TestServer.newFeedName().value();

  private Run run(Object... args) {
    return Run.of(
        Map.of(
            "ATTESTREAM_HOME",
            folder.resolve("home").toString(),
            "ATTESTREAM_SERVER",
            server.uri().toString(),
            "ATTESTREAM_TOKEN",
            server.providerToken(),
            "ATTESTREAM_TRUST",
            server.trustFile().toString()),
        Stream.of(args)
            .flatMap(arg -> arg instanceof List<?> list ? list.stream() : Stream.of(arg))
            .toArray());
  }

  private Path table(String name, long seed) throws IOException {
    Random random = new Random(seed);
    return Files.writeString(
        folder.resolve(name),
        IntStream.range(0, 200)
            .mapToObj(
                row ->
                    String.format(
                        Locale.ROOT,
                        "s%d-%d,%.6f,%.6f\n",
                        seed,
                        row,
                        80 * random.nextDouble(),
                        80 * random.nextDouble()))
            .collect(Collectors.joining("", "id,lat,lon\n", "")));
  }

  private String subscribe(String name) throws IOException {
    String address =
        run("key", "new", folder.resolve(name), "--json").json().path("address").asText();
    run("stream", "open", feed, address, "--window", "300d", "--early", "allow").exits(0);
    return address;
  }

  private Path fetch(String name) throws IOException {
    return Path.of(
        run(
                "fetch",
                feed,
                "--out",
                folder.resolve("inbox"),
                "--key",
                folder.resolve(name),
                "--json")
            .exits(0)
            .json()
            .path("file")
            .asText());
  }

  private Path excerpt(Path... copies) throws IOException {
    List<String> rows = new ArrayList<>(List.of("id,lat,lon"));
    for (Path copy : copies) {
      rows.addAll(Files.readAllLines(copy).subList(rows.size(), rows.size() + 40));
    }
    return Files.write(folder.resolve("found [here](x).csv"), rows);
  }

  @Test
  void aThirdPartyRerunsTheFindingAndNoTamperingPasses() throws IOException {
    run("feed", "create", feed, MARK).exits(0);
    String alice = subscribe("alice");
    String bob = subscribe("bob");
    for (int day = 0; day < 3; day++) {
      run("publish", feed, table("day`" + day + ".csv", day)).exits(0);
    }
    Path leak = excerpt(fetch("alice"), fetch("alice"));
    fetch("alice");
    Path bobs = fetch("bob");
    Path bundle = folder.resolve("case");
    Run traced = run("trace", feed, leak, "--evidence", bundle, "--json").exits(0);
    assertThat(traced.err())
        .containsSubsequence(
            "still marks its later copies", "upgrade", "stream rekey " + feed + " " + alice);
    JsonNode trace = traced.json();
    assertThat(trace.path("accused").toString()).isEqualTo("[\"" + alice + "\"]");
    assertThat(run("evidence", "verify", bundle, "--json").exits(0).json().path("accused"))
        .isEqualTo(trace.path("accused"));
    assertThat(bundle.resolve("report.md"))
        .content()
        .contains(alice, "1 in 1,000,000", "`day?0.csv`");
    assertThat(run("trace", feed, leak, "--evidence", bundle).exits(2).err()).contains("not empty");

    List<Path> files;
    try (Stream<Path> all = Files.walk(bundle)) {
      files = all.filter(Files::isRegularFile).toList();
    }
    assertThat(files)
        .as("two datasets, two copies, five receipts, leak, claim and report")
        .hasSize(12);
    for (Path file : files) {
      String text = Files.readString(file);
      assertThat(text).doesNotContain(bob.substring(2));
      if (!file.endsWith("report.md") && !file.endsWith("evidence.json")) {
        Files.writeString(
            file,
            text.contains("\"time\":1") ? text.replace("\"time\":1", "\"time\":2") : text + "\n");
        run("evidence", "verify", bundle).exits(1);
        Files.writeString(file, text);
      }
    }
    Path claim = bundle.resolve("evidence.json");
    String text = Files.readString(claim);
    JsonNode accusation = Json.parse(text.getBytes(UTF_8)).path("accused").path(0);
    Map.of(
            accusation.path("key").asText(),
            List.of(Nonce.random().toString(), "does not carry the mark"),
            alice,
            List.of(bob, "wrong stream"),
            '"' + accusation.path("score").asText(),
            List.of("\"99.00", "score for"))
        .forEach(
            (from, change) ->
                assertThatCode(
                        () -> {
                          Files.writeString(claim, text.replace(from, change.get(0)));
                          assertThat(run("evidence", "verify", bundle).exits(1).out())
                              .contains(change.get(1));
                        })
                    .doesNotThrowAnyException());

    // Bob's rows under Alice's name, with an honest hash and any score.
    Path planted =
        Files.copy(excerpt(bobs), bundle.resolve("leak.csv"), StandardCopyOption.REPLACE_EXISTING);
    Files.writeString(
        claim,
        text.replace(
            Json.parse(text.getBytes(UTF_8)).path("leakHash").asText(),
            SmallFile.sha256(planted).toString()));
    String score =
        run("evidence", "verify", bundle)
            .exits(1)
            .out()
            .replaceAll("(?s).*found (\\S+)\\s*$", "$1");
    Files.writeString(
        claim,
        Files.readString(claim).replace('"' + accusation.path("score").asText(), '"' + score));
    assertThat(run("evidence", "verify", bundle).exits(1).out()).contains("accuses nobody");
    Files.writeString(claim, Files.readString(claim).replace("1.0E-6", "0.999"));
    assertThat(run("evidence", "verify", bundle).exits(2).out()).contains("your bound");
  }

  @Test
  void evidenceCanBeLimitedToOneAccusedAndNeedsOne() throws IOException {
    run("feed", "create", feed, MARK).exits(0);
    String alice = subscribe("alice");
    String bob = subscribe("bob");
    Path master = table("day.csv", 5);
    run("publish", feed, master).exits(0);
    Path alices = fetch("alice");
    Path bobs = fetch("bob");
    Path leak = excerpt(alices, bobs, alices, bobs);
    assertThat(
            run(
                    "trace",
                    feed,
                    leak,
                    "--evidence",
                    folder.resolve("one"),
                    "--against",
                    bob,
                    "--json")
                .exits(0)
                .json()
                .path("accused"))
        .hasSize(2);
    assertThat(folder.resolve("one/evidence.json")).content().contains(bob).doesNotContain(alice);
    assertThat(run("trace", feed, master, "--evidence", folder.resolve("none")).exits(0).err())
        .contains("no evidence");
    assertThat(folder.resolve("none")).doesNotExist();
    JsonNode exact = run("trace", feed, alices, "--json").json();
    assertThat(exact.path("exactCopy").asBoolean()).isTrue();
    assertThat(exact.path("accused").path(0).asText()).isEqualTo(alice);
  }

  @Test
  void theOfflinePairMarksAndTraces() throws IOException {
    Path master = table("day.csv", 9);
    List<String> secret = List.of("--secret", "ab".repeat(32));
    run(
            "fingerprint",
            "mark",
            master,
            MARK,
            secret,
            "--consumers",
            5,
            "--out",
            folder.resolve("five"))
        .exits(0);
    run(
            "fingerprint",
            "mark",
            master,
            MARK,
            secret,
            "--consumers",
            7,
            "--out",
            folder.resolve("seven"),
            "--json")
        .exits(0)
        .json();
    assertThat(folder.resolve("five/3.csv")).hasSameBinaryContentAs(folder.resolve("seven/3.csv"));
    List<String> lines =
        run(
                "fingerprint",
                "trace",
                master,
                MARK,
                secret,
                "--consumers",
                5,
                "--json",
                excerpt(folder.resolve("five/3.csv")),
                folder.resolve("missing"),
                master,
                folder.resolve("seven/6.csv"))
            .exits(2)
            .out()
            .lines()
            .toList();
    assertThat(lines).hasSize(4);
    assertThat(lines.get(0)).contains("\"accused\":[3],\"ranking\":[{\"consumer\":3,");
    assertThat(lines.subList(1, 4)).allMatch(line -> line.contains("\"accused\":[]"));
    assertThat(
            run(
                    "fingerprint",
                    "trace",
                    master,
                    MARK,
                    secret,
                    "--consumers",
                    5,
                    folder.resolve("five/0.csv"))
                .exits(0)
                .out())
        .contains("copy of consumer 0");
    assertThat(
            run(
                    "fingerprint",
                    "mark",
                    master,
                    "--columns",
                    "nope",
                    "--sigma",
                    "1",
                    secret,
                    "--consumers",
                    2,
                    "--out",
                    folder.resolve("bad"))
                .exits(1)
                .err())
        .contains("nope");
    assertThat(folder.resolve("bad")).doesNotExist();
    assertThat(
            run(
                    "fingerprint",
                    "mark",
                    folder.resolve("five/0.csv"),
                    MARK,
                    secret,
                    "--consumers",
                    2,
                    "--out",
                    folder.resolve("five"))
                .exits(2)
                .err())
        .contains("replace the master");
  }

  private Path zip(String name, Map<String, byte[]> members) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve(name)))) {
      for (Map.Entry<String, byte[]> member : members.entrySet()) {
        zip.putNextEntry(new ZipEntry(member.getKey()));
        zip.write(member.getValue());
      }
    }
    return folder.resolve(name);
  }

  /**
   * Publishes an archive, and holds one member of a copy, once edited, to be enough for evidence.
   */
  private void oneMemberTraces(
      String type, Map<String, byte[]> members, String leaked, UnaryOperator<byte[]> edit)
      throws IOException {
    run("feed", "create", feed, "--type", type).exits(0);
    String alice = subscribe("alice");
    subscribe("bob");
    assertThat(
            run(
                    "publish",
                    feed,
                    Files.write(
                        folder.resolve("other.bin"), new byte[] {0, 1, 0, 0, 2, 0, 0, 0, 3}))
                .exits(1)
                .err())
        .contains("other.bin");

    run("publish", feed, zip("day.zip", members)).exits(0);
    fetch("bob");
    Path leak = folder.resolve("found");
    try (ZipFile copy = new ZipFile(fetch("alice").toFile())) {
      Files.write(leak, edit.apply(copy.getInputStream(copy.getEntry(leaked)).readAllBytes()));
    }
    JsonNode trace =
        run("trace", feed, leak, "--evidence", folder.resolve("case"), "--json").exits(0).json();
    assertThat(trace.path("accused").toString()).isEqualTo("[\"" + alice + "\"]");
    assertThat(run("evidence", "verify", folder.resolve("case")).exits(0).out())
        .contains("byte for byte");
    assertThat(
            run("trace", feed, folder.resolve("day.zip"), "--json").exits(0).json().path("accused"))
        .isEmpty();
    assertThat(
            new Http(server.uri(), server.providerToken())
                .get("/v1/records?kind=preparation&feed=" + feed)
                .column("id"))
        .hasSize(1);
  }

  @Test
  void oneImageOfAnArchiveIsEnough() throws IOException {
    oneMemberTraces(
        "image",
        Map.of(
            "a.png",
            Photo.generated(400, 300, 1).save(".png"),
            "b.png",
            Photo.generated(400, 300, 2).save(".png"),
            "labels.csv",
            "a,1".getBytes(UTF_8)),
        "b.png",
        copy -> Photo.open(copy).jpeg(60).save(".png"));
  }

  @Test
  void oneDocumentOfAnArchiveIsEnough() throws IOException {
    Map<String, byte[]> members = new HashMap<>();
    for (String name : List.of("paine-agrarian-justice.txt", "thoreau-civil-disobedience.txt")) {
      members.put(name, Files.readAllBytes(Shared.file("data/documents/" + name)));
    }
    oneMemberTraces(
        "document",
        members,
        "paine-agrarian-justice.txt",
        copy -> Arrays.copyOfRange(copy, 0, copy.length / 2));
  }
}
