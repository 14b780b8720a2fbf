package org.attestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.attestream.TestServer;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Kind;
import org.attestream.record.Licence;
import org.attestream.record.Money;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The provider's commands of version 2, on a log that the first of them upgrades. */
class ProviderCommandsIT {
  private static TestServer server;

  @TempDir Path folder;
  private final FeedName feed = TestServer.newFeedName();
  private final SigningKey alice = SigningKey.random();
  private final String stream = feed + " " + alice.address();
  private Shell shell;

  @BeforeAll
  static void aRequestUpgradesAnUnusedLogAndSaysSo(@TempDir Path first) {
    server = TestServer.start();
    Shell shell = new Shell(server, first);
    shell.type("feed create first --type opaque").exits(0);
    Run open =
        shell.type("stream open first --window 1h --from first", SigningKey.random().address());
    assertThat(open.exits(0).err()).contains("so it was upgraded", "client that knows version 2");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @BeforeEach
  void createFeed() {
    shell = new Shell(server, folder);
    shell.type("feed create " + feed + " --type opaque").exits(0);
  }

  private Terms terms(String command, String options, Object... more) {
    Run run = shell.type("--json stream " + command + " " + stream + " " + options, more);
    return (Terms) run.receipt().entry().body();
  }

  private Terms openWithEveryTerm() throws IOException {
    return terms(
        "open",
        "--window 24h --early allow --price 12.50 --currency eur --share 10 --from first --until"
            + " 2099-12-31 --license",
        shell.file("licence (copy 2).md", "\n# *Data* licence\nDo not redistribute."));
  }

  @Test
  void changeKeepsEveryTermThatIsNotNamed() throws IOException {
    Terms all = openWithEveryTerm();
    Licence licence =
        new Licence(SmallFile.sha256(folder.resolve("licence (copy 2).md")), "Data licence");
    long end = Instant.parse("2100-01-01T00:00:00Z").toEpochMilli();
    Duration day = Duration.ofDays(1);
    Money price = new Money("12.50", "EUR");
    assertThat(all)
        .isEqualTo(
            new Terms(all.stream(), day, Early.ALLOW, price, "10", licence, Terms.FIRST, end));

    Money raised = new Money("15", "EUR");
    assertThat(terms("change", "--price 15"))
        .isEqualTo(
            new Terms(all.stream(), day, Early.ALLOW, raised, "10", licence, Terms.FIRST, end));
    assertThat(shell.type("stream change " + stream + " --window 48h").exits(0).out())
        .containsPattern("Before: report within 1d.*15 EUR.*Data licence.*ends at 2100-01-01T")
        .containsPattern("After:  report within 2d.*15 EUR.*from the first dataset");
    assertThat(shell.type("stream change " + stream + " --window 48h").exits(0).out())
        .startsWith("Nothing changed");
    assertThat(terms("change", "--licence-title Other").licence())
        .isEqualTo(new Licence(licence.hash(), "Other"));
    assertThat(terms("change", "--no-price --no-share --no-licence --no-from --no-until"))
        .isEqualTo(new Terms(all.stream(), Duration.ofDays(2), Early.ALLOW, null, null));
  }

  @Test
  void openReplacesAllTermsAndWarnsOfEachThatItDrops() throws IOException {
    openWithEveryTerm();
    Run run = shell.type("--json stream open " + stream + " --window 48h --share 5");
    assertThat(run.json().fieldNames()).toIterable().containsExactly("entry", "proof", "anchor");
    assertThat(run.receipt().entry().body().kind()).isEqualTo(Kind.TERMS);
    assertThat(run.err()).contains("Before: ", "After: ", "12.50 EUR is dropped", "stream change");
    assertThat(run.err().lines().filter(line -> line.startsWith("Warning: ")))
        .extracting(line -> line.split(" ", -1)[1])
        .containsExactly("--early", "--price", "--licence", "--from", "--until");
  }

  @Test
  void anEndThatIsPastIsWarnedOfAndListed() {
    Run run =
        shell.type("stream open " + stream + " --window 1h --until 2020-01-01T12:00:00.5+02:00");
    assertThat(run.exits(0).out()).contains("ends at 2020-01-01T10:00:00.500Z");
    assertThat(run.err()).contains("is past");
    assertThat(shell.type("stream list " + feed).out())
        .containsPattern(alice.address() + " +ended");
  }

  @Test
  void mistakenTermsChangeNothing() throws IOException {
    String change = "stream change " + stream;
    assertThat(shell.type(change + " --window 1h").exits(1).err()).contains("has no stream");
    RecordId opened = shell.append("stream open " + stream + " --window 1h");
    Map.of(
            "", "name a term",
            " --price 5", "--price and --currency go together",
            " --share 5 --no-share", "not both",
            " --licence-title X", "needs a licence",
            " --from monday.csv", "'first' or a dataset's id",
            " --until 31/12/2099", "is not a time",
            " --until 2099-02-30", "is not a time",
            " --until 2099-01-01T10:00:00", "is not a time")
        .forEach(
            (options, cause) ->
                assertThat(shell.type(change + options).exits(2).err()).contains(cause));
    shell.type(change + " --licence", shell.file("empty", "")).exits(2);
    shell.type(change + " --from " + opened).exits(1);
    shell.type("stream close " + stream).exits(0);
    assertThat(shell.type(change + " --window 2h").exits(1).err()).contains("is closed");
    assertThat(shell.type("stream list --json " + feed).json().at("/0/terms").asLong())
        .isEqualTo(opened.value());
  }

  @Test
  void aFileThatTheFeedHasIsWarnedOfOrLeftOut() throws IOException {
    RecordId first = shell.publish(feed, "monday.csv");
    Path copy = Files.copy(folder.resolve("monday.csv"), folder.resolve("copy.csv"));
    String named = "dataset " + first + " (monday.csv, published)";
    Run skipped = shell.type("--json publish --if-new " + feed, copy);
    assertThat(skipped.receipt().id()).isEqualTo(first);
    assertThat(skipped.err()).contains("Nothing changed", named);
    Run twice = shell.type("--json publish " + feed, copy);
    assertThat(twice.err()).contains("Warning", named, "dataset withdraw " + twice.receipt().id());
    shell.type("publish --if-new " + feed, shell.file("new.csv", "other")).exits(0);

    shell.type("stream open " + stream + " --window 1h").exits(0);
    JsonNode list = shell.type("dataset list --json " + feed).exits(0).json();
    assertThat(list.findValuesAsText("name")).containsExactly("monday.csv", "copy.csv", "new.csv");
    assertThat(list.at("/0/size").asLong()).isEqualTo(Files.size(copy));
    String asOther = "dataset list --json " + feed;
    assertThat(shell.type(asOther, "--key", shell.keyFile(alice)).json()).isEqualTo(list);
    assertThat(shell.type(asOther, "--token", server.auditorToken()).json()).isEqualTo(list);
    shell.type(asOther, "--key", shell.keyFile(SigningKey.random())).exits(1);
  }

  @Test
  void aWithdrawalSaysWhoHadItWhatIsChargedAndWhoStaysSuspended() throws IOException {
    shell.type("stream open " + stream + " --window 1s --price 7 --currency USD").exits(0);
    RecordId dataset = shell.publish(feed, "wrong.csv");
    RecordId delivery = shell.fetch(feed, alice);
    server.clock().advance(Duration.ofSeconds(2));
    shell.type("fetch " + feed, "--out", folder, "--key", shell.keyFile(alice)).exits(1);

    assertThat(shell.type("dataset withdraw " + dataset, "--reason", "wrong file").exits(0).out())
        .contains(
            alice.address() + ", as delivery " + delivery,
            "7.00 USD to " + alice.address(),
            "attestream credit " + delivery,
            "attestream dataset withdraw " + dataset + " --credit",
            "attestream stream reinstate " + stream);
    shell.type("stream reinstate " + stream).exits(0);
    assertThat(shell.type("dataset withdraw --credit " + dataset).exits(0).out())
        .contains("Nothing is still charged")
        .doesNotContain("attestream credit", "suspended");
    assertThat(shell.type("dataset list " + feed).out()).contains("withdrawn (reason: wrong file)");
    assertThat(shell.type("usage " + feed).out()).contains("withdrawn");
    String words = "dataset " + dataset + " of feed " + feed + " is withdrawn (reason: wrong file)";
    assertThat(shell.type("lineage " + delivery).exits(0).out()).contains(words);
    assertThat(shell.type("lookup", folder.resolve("wrong.csv")).exits(0).out()).contains(words);
    assertThat(shell.type("dataset withdraw " + delivery).exits(1).err()).contains("not a dataset");
    assertThat(shell.type("credit " + dataset).exits(1).err())
        .contains("name the record of a line");
  }

  @Test
  void aMoveIsCheckedAndShownAndItsTermsCanBeChanged() throws IOException {
    shell.type("stream open " + stream + " --window 1h --share 10").exits(0);
    SigningKey next = SigningKey.random();
    Path request = shell.moveFile(alice, next, true);
    String other = SigningKey.random().address().toString();
    Path edited =
        shell.file("edited", Files.readString(request).replace(alice.address().toString(), other));
    assertThat(shell.type("consumer move --dry-run", edited).exits(1).out()).isEmpty();
    assertThat(shell.type("consumer move", server.trustFile()).exits(2).err())
        .contains("is not a request to move");

    assertThat(shell.type("consumer move --dry-run", request).exits(0).out())
        .contains("Old address: " + alice.address(), "New address: " + next.address(), "Both keys");
    assertThat(shell.type("stream list --json " + feed).json()).hasSize(1);
    shell.type("consumer move", request).exits(0);
    Run change = shell.type("--json stream change " + feed + " --window 2h", next.address());
    assertThat(change.receipt().entry().body())
        .isEqualTo(
            new Terms(
                new StreamKey(feed, next.address()), Duration.ofHours(2), Early.HOLD, null, "10"));
  }

  @Test
  void aNewMarkIsShownBesideTheOldOne() {
    String change = "feed change " + feed + " --columns LAT --sigma 0.001";
    assertThat(shell.type(change).exits(0).out())
        .containsPattern("Before: .*opaque")
        .containsPattern("After: .*LAT");
    assertThat(shell.type(change).exits(0).out()).startsWith("Nothing changed");
  }
}
