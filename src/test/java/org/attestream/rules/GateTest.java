package org.attestream.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.attestream.record.Address;
import org.attestream.record.Closure;
import org.attestream.record.Delivery;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.attestream.record.Reinstatement;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class GateTest {
  private static final long WINDOW = 1000;
  private static final Address ALICE = MemoryLog.ALICE.address();
  private static final StreamKey STREAM = new StreamKey(new FeedName("ships"), ALICE);
  private final MemoryLog log = new MemoryLog();

  GateTest() {
    log.createFeed(STREAM.feed());
  }

  private RecordId first(Early early) {
    log.terms(STREAM, WINDOW, early);
    return log.deliver(STREAM);
  }

  private RecordId report(RecordId... used) {
    return log.append(log.report(ALICE, null, used));
  }

  private Refusal refused(Code code) {
    Refusal refusal = assertThrows(Refusal.class, () -> log.deliver(STREAM));
    assertThat(refusal.code()).isEqualTo(code);
    return refusal;
  }

  private RecordId admitted() {
    RecordId id = log.deliver(STREAM);
    assertThat(stream().lastDelivery()).isEqualTo(id);
    return id;
  }

  private StreamState stream() {
    return log.state().stream(STREAM).orElseThrow();
  }

  @Test
  void unknownSuspendedAndClosedStreamsAreRefused() {
    refused(Code.UNKNOWN_STREAM);
    log.terms(STREAM, WINDOW, Early.ALLOW);
    log.append(new Suspension(STREAM, null));
    refused(Code.STREAM_SUSPENDED);
    log.append(new Closure(STREAM));
    refused(Code.STREAM_CLOSED);
  }

  @ParameterizedTest
  @EnumSource(Early.class)
  void theFirstDeliveryAndEachAfterATimelyReportAreAdmittedHoweverLate(Early early) {
    log.terms(STREAM, WINDOW, early);
    for (int round = 0; round < 20; round++) {
      log.advance(10 * WINDOW);
      report(admitted());
    }
  }

  @Test
  void holdRefusesWithoutSuspendingUntilTheReportComes() {
    RecordId delivery = first(Early.HOLD);
    assertThat(refused(Code.REPORT_OWED).owed()).contains(new Owed(delivery, log.now() + WINDOW));
    assertThat(stream().status()).isEqualTo(StreamState.Status.OPEN);
    report(delivery);
    admitted();
  }

  @ParameterizedTest
  @EnumSource(Early.class)
  void aReportAtExactlyTheDeadlineIsTimely(Early early) {
    RecordId delivery = first(early);
    log.advance(WINDOW);
    report(delivery);
    log.advance(1);
    admitted();
  }

  @ParameterizedTest
  @EnumSource(Early.class)
  void aReportOneMillisecondLateIsRecordedAndReopensNothing(Early early) {
    RecordId delivery = first(early);
    log.advance(WINDOW + 1);
    assertThat(log.state().fact(report(delivery))).isPresent();
    refused(Code.WINDOW_MISSED);
    log.append(new Suspension(STREAM, delivery));
    report(delivery);
    refused(Code.STREAM_SUSPENDED);
  }

  @Test
  void aSuspensionForSilenceIsDueOnlyAfterTheDeadlineAndForTheOwedDelivery() {
    RecordId oldest = first(Early.ALLOW);
    RecordId newer = admitted();
    log.advance(WINDOW);
    assertThatThrownBy(() -> log.append(new Suspension(STREAM, oldest)))
        .hasMessageContaining("not due");
    log.advance(1);
    assertThatThrownBy(() -> log.append(new Suspension(STREAM, newer)))
        .hasMessageContaining("not due");
    log.append(new Suspension(STREAM, oldest));
    refused(Code.STREAM_SUSPENDED);
  }

  @Test
  void underAllowFrequentDeliveriesDoNotCarryASilentConsumer() {
    RecordId oldest = first(Early.ALLOW);
    for (int i = 0; i < 4; i++) {
      log.advance(WINDOW / 4);
      admitted();
    }
    log.advance(1);
    assertThat(refused(Code.WINDOW_MISSED).owed()).contains(new Owed(oldest, log.now() - 1));
  }

  @Test
  void underAllowTheClockRunsFromTheDeliveryAfterTheLastTimelyReportedOne() {
    RecordId first = first(Early.ALLOW);
    RecordId second = admitted();
    log.advance(100);
    Owed third = new Owed(admitted(), log.now() + WINDOW);
    admitted();
    report(second);
    assertThat(stream().owed()).isEqualTo(third);
    report(first);
    assertThat(stream().owed()).isEqualTo(third);
  }

  @Test
  void aWindowThatLapsesBetweenOfferAndConsentRefusesTheConsent() {
    first(Early.ALLOW);
    Delivery offered = log.delivery(STREAM, log.publish(STREAM.feed()));
    assertThat(Gate.refusal(stream(), log.now())).isEmpty();
    log.advance(WINDOW + 1);
    assertThat(assertThrows(Refusal.class, () -> log.append(offered)).code())
        .isEqualTo(Code.WINDOW_MISSED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void reinstatingForgivesAllThatIsOwedWhetherOrNotTheSuspensionWasAppended(boolean suspended) {
    RecordId oldest = first(Early.ALLOW);
    admitted();
    log.advance(WINDOW + 1);
    if (suspended) {
      log.append(new Suspension(STREAM, oldest));
    }
    log.append(new Reinstatement(STREAM));
    RecordId next = admitted();
    assertThat(stream().owed()).isEqualTo(new Owed(next, log.now() + WINDOW));
  }

  @Test
  void reopeningForgivesWhatIsOwed() {
    first(Early.HOLD);
    log.advance(WINDOW + 1);
    log.append(new Closure(STREAM));
    log.terms(STREAM, WINDOW, Early.HOLD);
    admitted();
  }

  @Test
  void aDeliveryKeepsTheWindowOfItsOwnTerms() {
    RecordId delivery = first(Early.HOLD);
    log.terms(STREAM, 10, Early.HOLD);
    log.advance(WINDOW);
    report(delivery);
    admitted();
    log.terms(STREAM, WINDOW, Early.HOLD);
    log.advance(11);
    refused(Code.WINDOW_MISSED);
  }

  @Test
  void theEarlyPolicyIsThatOfTheTermsInForce() {
    first(Early.HOLD);
    log.terms(STREAM, WINDOW, Early.ALLOW);
    admitted();
    log.terms(STREAM, WINDOW, Early.HOLD);
    refused(Code.REPORT_OWED);
  }

  @Test
  void neitherNewTermsNorATimelyReportLiftASuspension() {
    RecordId delivery = first(Early.HOLD);
    log.append(new Suspension(STREAM, null));
    report(delivery);
    log.terms(STREAM, WINDOW, Early.ALLOW);
    refused(Code.STREAM_SUSPENDED);
  }
}
