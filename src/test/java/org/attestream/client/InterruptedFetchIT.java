package org.attestream.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.attestream.TestServer;
import org.attestream.http.Party;
import org.attestream.http.TestFeed;
import org.attestream.record.Early;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@link PartyClient#fetch} after a run that signed for a delivery and never saw the answer. */
class InterruptedFetchIT {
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
    return party.fetch(feed.name(), folder);
  }

  /** Returns the delivery that the server recorded. */
  private RecordId interrupt(ThrowingCallable run) {
    proxy.alterOnce("POST /v1/deliveries", reply -> reply.status = 500);
    assertThatThrownBy(run).isInstanceOf(Unreachable.class);
    List<String> deliveries = feed.records(Kind.DELIVERY);
    return RecordId.parse(deliveries.get(deliveries.size() - 1));
  }

  private void assertSaved(Fetched fetched, RecordId delivery) {
    assertThat(fetched.receipt().id()).isEqualTo(delivery);
    assertThat(fetched.file()).content().startsWith("dataset ");
    assertThat(folder).isDirectoryNotContaining("glob:**.sealed");
  }

  @Test
  void theNextFetchSavesItAndTheOneAfterGoesOn() throws IOException {
    RecordId signed = interrupt(this::fetch);
    assertSaved(fetch(), signed);
    assertThat(feed.records(Kind.DELIVERY)).hasSize(1);
    assertThat(fetch().receipt().id()).isGreaterThan(signed);
  }

  @Test
  void receivingTheSameOfferAgainSignsNothingNew() throws IOException {
    CheckedOffer offer = party.offer(feed.name());
    RecordId signed = interrupt(() -> party.receive(offer, folder));
    assertSaved(party.receive(offer, folder), signed);
    assertThat(feed.records(Kind.DELIVERY)).hasSize(1);
  }

  @Test
  void receivingTheNextOfferSavesBothDeliveries() throws IOException {
    RecordId signed = interrupt(this::fetch);
    Fetched next = party.receive(party.offer(feed.name()), folder);
    assertThat(next.receipt().id()).isGreaterThan(signed);
    assertSaved(new Inbox(folder).find(party.receipt(signed)).orElseThrow(), signed);
  }

  @Test
  void aSubscriptionFinishesIt() throws IOException {
    RecordId signed = interrupt(this::fetch);
    try (Subscription subscription = subscribe()) {
      assertSaved(subscription.fetch(), signed);
    }
  }

  @Test
  void whatFetchAgainSavedIsNotReturnedTwice() throws IOException {
    RecordId signed = interrupt(this::fetch);
    assertSaved(party.fetchAgain(feed.name(), signed, folder), signed);
    assertThat(fetch().receipt().id()).isGreaterThan(signed);
  }

  @Test
  void itIsJournalledWhileAnotherRunUsesTheFolder() throws IOException {
    RecordId signed;
    try (Subscription other = subscribe()) {
      other.fetch();
      signed = interrupt(this::fetch);
    }
    assertSaved(fetch(), signed);
  }

  @Test
  void itIsJournalledWhereNoLockCanBeHad() throws IOException {
    fetch();
    Path lock = new Inbox(folder.resolve(".attestream")).files(Pattern.compile(".*lock")).get(0);
    Files.delete(lock);
    Files.createDirectory(lock);
    RecordId signed = interrupt(this::fetch);
    assertSaved(fetch(), signed);
  }
}
