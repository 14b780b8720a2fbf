package org.attestream.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.attestream.TestServer;
import org.attestream.audit.SmallFile;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.record.Early;
import org.attestream.record.Kind;
import org.attestream.record.Nonce;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A consumer that dies at the worst moments, and a server that hides things. */
class SubscriptionIT {
  private final TestServer server = TestServer.shared();
  private final TestFeed feed = TestFeed.on(server);
  private final Party consumer = feed.subscriber(Early.ALLOW);

  @TempDir Path folder;
  private LyingProxy proxy;
  private PartyClient party;

  @BeforeEach
  void connect() throws IOException {
    feed.publish(2);
    proxy = new LyingProxy(server.uri(), consumer.key());
    party = AttestreamClient.connect(proxy.uri(), server.trust()).party(consumer.key());
  }

  @AfterEach
  void disconnect() {
    proxy.close();
  }

  private Subscription subscribe() {
    return new Subscription(party, feed.name(), folder, null, new Subscription.Listener() {});
  }

  private Fetched fetch() throws IOException {
    try (Subscription subscription = subscribe()) {
      return subscription.fetch();
    }
  }

  /** The server takes the request, and the run ends without its answer. */
  private void loseAnswer(String request) {
    proxy.alterOnce(request, reply -> reply.status = 500);
  }

  private List<Path> sealedFiles() throws IOException {
    return new Inbox(folder).files(Pattern.compile(".*\\.sealed"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"kept", "deleted", "damaged"})
  void deliveryThatWasSignedForIsSavedByTheNextRunEvenIfSuspended(String sealed)
      throws IOException {
    loseAnswer("POST /v1/deliveries");
    assertThatThrownBy(this::fetch).isInstanceOf(Unreachable.class);
    List<String> signed = feed.records(Kind.DELIVERY);
    switch (sealed) {
      case "deleted" -> Files.delete(sealedFiles().get(0));
      case "damaged" -> Files.writeString(sealedFiles().get(0), "rot");
      default -> assertThat(sealedFiles()).hasSize(1);
    }
    feed.change(consumer, "suspension").ok();

    Fetched fetched = fetch();

    assertThat(signed)
        .containsExactly(fetched.receipt().id().toString())
        .isEqualTo(feed.records(Kind.DELIVERY));
    assertThat(fetched.file()).content().startsWith("dataset ");
    assertThat(sealedFiles()).isEmpty();
    feed.change(consumer, "reinstatement").ok();
    assertThat(fetch().receipt().id()).isGreaterThan(fetched.receipt().id());
  }

  @Test
  void consentThatNeverLeftIsDroppedOnceTheTermsChange() throws IOException {
    try (Subscription crashed = subscribe()) {
      CheckedOffer checked = party.offer(feed.name());
      Path sealed = party.download(checked.offer(), folder, DownloadProgress.NONE);
      crashed.journal.signing(party.offers.consent(checked, sealed));
    }
    feed.terms(consumer, Duration.ofHours(1), Early.HOLD).ok();

    assertThatThrownBy(this::fetch).isInstanceOf(TermsChanged.class);
    assertThat(feed.records(Kind.DELIVERY)).isEmpty();
    assertThat(sealedFiles()).isEmpty();
  }

  @Test
  void hidingTheLastDeliveryDoesNotSlipNewTermsIn() throws IOException {
    fetch();
    feed.terms(consumer, Duration.ofHours(1), Early.ALLOW).ok();
    proxy.alterJson("GET /v1/streams", page -> page.withObject("/items/0").putNull("lastDelivery"));

    assertThatThrownBy(this::fetch).isInstanceOf(TermsChanged.class);
  }

  @Test
  void reportWhoseAnswerWasLostIsNotTrainedAgain() throws Exception {
    List<Trainer.Job> jobs = new ArrayList<>();
    Trainer trainer =
        job -> {
          jobs.add(job);
          Files.writeString(job.output(), "model " + Nonce.random());
        };
    loseAnswer("POST /v1/derivatives");
    try (Subscription first = subscribe()) {
      assertThatThrownBy(new Follower(first, trainer, true, null)::round)
          .isInstanceOf(Unreachable.class);
    }

    try (Subscription second = subscribe()) {
      Follower follower = new Follower(second, trainer, true, null);
      Follower.Round round = follower.round().orElseThrow();
      assertThat(jobs).hasSize(1);
      assertThat(round.receipt().entry().body().payload())
          .contains(SmallFile.sha256(round.output()));
      assertThat(follower.round()).isPresent();
      assertThat(jobs.get(1).parent()).isEqualTo(round.receipt().id());
      assertThat(follower.round()).isEmpty();
    }
    assertThat(party.records(null, Kind.DERIVATIVE, null)).hasSize(2);
  }

  @Test
  void journalThatIsInUseDamagedOrNewerIsLeftAlone() throws IOException {
    try (Subscription running = subscribe()) {
      running.fetch();
      assertThatThrownBy(this::fetch).hasMessageContaining("another fetch or follow");
    }
    Path journal = new Inbox(folder.resolve(".attestream")).files(Pattern.compile(".*json")).get(0);
    for (String damaged : List.of("", "null", "{\"version\":1,\"signed\":{}}")) {
      Files.writeString(journal, damaged);
      assertThatThrownBy(this::fetch).hasMessageContaining("is damaged; delete it");
    }
    Files.writeString(journal, "{\"version\":2}");
    assertThatThrownBy(this::fetch).hasMessageContaining("later Attestream");
    assertThat(feed.records(Kind.DELIVERY)).hasSize(1);
  }
}
