package org.attestream.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import org.attestream.TestServer;
import org.attestream.record.Consent;
import org.attestream.record.Early;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The gate as the server runs it, with its suspensions and its stored state. */
class ServerGateIT {
  private static final Duration PAST_WINDOW = TestFeed.WINDOW.plusSeconds(1);

  private final TestServer server = TestServer.sharedWithMovingClock();
  private final TestFeed feed = TestFeed.on(server);

  @AfterEach
  void letTimeRun() {
    server.clock().resume();
  }

  private Party subscriber(Early early) {
    Party party = feed.subscriber(early);
    feed.publish(5);
    return party;
  }

  private long deadline(Party party) {
    return Long.parseLong(party.http().get("/v1/usage").column("deadline").get(0));
  }

  @Test
  void anUnregisteredConsumerIsRefused() {
    feed.publish();
    Party.signIn(server).ask(feed.name()).refused(Code.UNKNOWN_STREAM);
  }

  @Test
  void silenceIsHeldThenSuspendedOnceThenForgiven() {
    Party consumer = subscriber(Early.HOLD);
    RecordId delivery = consumer.fetch(feed.name());
    JsonNode held = consumer.ask(feed.name()).refused(Code.REPORT_OWED).json();
    assertThat(held.get("delivery").asLong()).isEqualTo(delivery.value());
    assertThat(held.get("deadline").asLong()).isEqualTo(deadline(consumer));
    server.clock().advance(PAST_WINDOW);
    assertThat(feed.records(Kind.SUSPENSION)).as("no scheduler").isEmpty();

    consumer.ask(feed.name()).refused(Code.WINDOW_MISSED);
    consumer.ask(feed.name()).refused(Code.STREAM_SUSPENDED);
    assertThat(feed.records(Kind.SUSPENSION)).hasSize(1);
    assertThat(consumer.http().get("/v1/usage").column("status")).containsExactly("missed");
    feed.change(consumer, "reinstatement").ok();
    consumer.fetch(feed.name());
    assertThat(consumer.http().get("/v1/usage").column("status"))
        .containsExactly("missed", "waiting");
  }

  @Test
  void aReportAtExactlyTheDeadlineIsTimely() {
    Party consumer = subscriber(Early.HOLD);
    RecordId delivery = consumer.fetch(feed.name());
    server.clock().freezeAt(deadline(consumer));
    consumer.ask(feed.name()).refused(Code.REPORT_OWED);
    consumer.report(null, delivery);
    server.clock().advance(PAST_WINDOW);
    consumer.ask(feed.name()).ok();
  }

  @Test
  void aReportOneMillisecondLateIsRecordedAndReopensNothing() {
    Party consumer = subscriber(Early.HOLD);
    RecordId delivery = consumer.fetch(feed.name());
    server.clock().freezeAt(deadline(consumer) + 1);
    consumer.report(null, delivery);
    consumer.ask(feed.name()).refused(Code.WINDOW_MISSED);
    assertThat(consumer.http().get("/v1/usage").column("status")).containsExactly("late");
  }

  @Test
  void aWindowThatLapsesBetweenOfferAndConsentSuspendsAndKeepsTheKey() {
    Party consumer = subscriber(Early.ALLOW);
    consumer.fetch(feed.name());
    Consent consent = consumer.consentTo(feed.name());
    server.clock().advance(PAST_WINDOW);
    consumer.send(consent).refused(Code.WINDOW_MISSED);
    assertThat(feed.records(Kind.DELIVERY)).hasSize(1);
    assertThat(feed.records(Kind.SUSPENSION)).hasSize(1);
  }

  @Test
  void underAllowTheClockRunsFromTheOldestDeliveryAfterTheLastReported() {
    Party consumer = subscriber(Early.ALLOW);
    RecordId first = consumer.fetch(feed.name());
    server.clock().advance(Duration.ofMinutes(6));
    RecordId second = consumer.fetch(feed.name());
    consumer.report(null, first);
    server.clock().advance(Duration.ofMinutes(6));
    consumer.fetch(feed.name());
    server.clock().advance(Duration.ofMinutes(6));
    assertThat(
            consumer.ask(feed.name()).refused(Code.WINDOW_MISSED).json().get("delivery").asLong())
        .isEqualTo(second.value());
  }

  @Test
  void newTermsMakeAnOpenOfferStaleAndApplyToTheNextDelivery() {
    Party consumer = subscriber(Early.HOLD);
    Consent old = consumer.consentTo(feed.name());
    RecordId terms = feed.terms(consumer, Duration.ofHours(1), Early.HOLD).id();
    consumer.send(old).refused(Code.STALE_OFFER);
    Consent renewed = consumer.consentTo(feed.name());
    assertThat(renewed.terms()).isEqualTo(terms);
    assertThat(renewed.sealedHash()).as("one open offer").isEqualTo(old.sealedHash());
    long time = consumer.send(renewed).receipt().entry().time();
    assertThat(deadline(consumer)).isEqualTo(time + Duration.ofHours(1).toMillis());
  }

  @Test
  void aSuspendedOrClosedStreamRefusesAnOfferThatWasOpen() {
    Party consumer = subscriber(Early.HOLD);
    Consent consent = consumer.consentTo(feed.name());
    feed.change(consumer, "suspension").ok();
    consumer.send(consent).refused(Code.STREAM_SUSPENDED);
    feed.change(consumer, "closure").ok();
    consumer.send(consent).refused(Code.STREAM_CLOSED);
    consumer.ask(feed.name()).refused(Code.STREAM_CLOSED);

    RecordId newest = feed.publish();
    feed.terms(consumer, TestFeed.WINDOW, Early.HOLD).ok();
    assertThat(consumer.consentTo(feed.name()).preparation()).isEqualTo(newest);
    consumer.http().get("/v1/offers/" + consent.sealedHash() + "/file").refused(Code.UNKNOWN_OFFER);
  }
}
