package org.attestream.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Closure;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Early;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Reinstatement;
import org.attestream.record.Report;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.attestream.record.Transfer;
import org.junit.jupiter.api.Test;

class RulesTest {
  private static final Address ALICE = MemoryLog.ALICE.address();
  private static final Address BOB = MemoryLog.BOB.address();
  private static final Address CAROL = MemoryLog.CAROL.address();
  private static final FeedName SHIPS = new FeedName("ships");
  private static final FeedName MAPS = new FeedName("maps");
  private static final StreamKey ALICES = new StreamKey(SHIPS, ALICE);
  private static final StreamKey BOBS = new StreamKey(SHIPS, BOB);

  private final MemoryLog log = new MemoryLog();
  private final RecordId dataset;
  private final RecordId alices;
  private final RecordId bobs;
  private final Report report;
  private final RecordId model;

  RulesTest() {
    log.createFeed(SHIPS);
    log.terms(ALICES, 1000, Early.ALLOW);
    log.terms(BOBS, 1000, Early.ALLOW);
    dataset = log.publish(SHIPS);
    alices = log.deliver(ALICES);
    bobs = log.deliver(BOBS);
    Derivative derivative = log.report(ALICE, null, alices);
    report = derivative.statement();
    model = log.append(derivative);
  }

  /** Every refusal must also leave the state as it was. */
  private Refusal refused(Code code, Body body) {
    List<Object> before = log.state().snapshot();
    Refusal refusal = assertThrows(Refusal.class, () -> log.append(body));
    assertThat(refusal.code()).as(refusal.getMessage()).isEqualTo(code);
    assertThat(log.state().snapshot()).isEqualTo(before);
    return refusal;
  }

  private Derivative reportOf(Address creator, Hash hash, RecordId... used) {
    return MemoryLog.signed(new Report(creator, hash, List.of(used), null, log.freshNonce()));
  }

  private Fact fact(RecordId id) {
    return log.state().fact(id).orElseThrow();
  }

  @Test
  void entryZeroAndNoOtherIsTheGenesis() {
    refused(Code.BAD_LINK, log.entries().get(0).body());
    assertThatThrownBy(
            () ->
                new Rules(new MemoryState(), ALICE)
                    .apply(new RecordId(0), 0, new Feed(MAPS, Json.object())))
        .isInstanceOf(Refusal.class);
  }

  @Test
  void aFeedIsCreatedOnceAndBeforeItIsUsed() {
    refused(Code.FEED_EXISTS, new Feed(SHIPS, Json.object()));
    refused(Code.UNKNOWN_FEED, new Preparation(MAPS, "a", 1, Hash.ZERO, log.freshNonce()));
    refused(
        Code.UNKNOWN_FEED,
        new Terms(new StreamKey(MAPS, ALICE), Duration.ofDays(1), Early.HOLD, null, null));
  }

  @Test
  void aStreamChangeThatChangesNothingIsRefused() {
    refused(Code.UNKNOWN_STREAM, new Closure(new StreamKey(SHIPS, CAROL)));
    refused(Code.NO_CHANGE, new Reinstatement(BOBS));
    RecordId suspension = log.append(new Suspension(BOBS, null));
    assertThat(refused(Code.NO_CHANGE, new Suspension(BOBS, null)).earlier()).contains(suspension);
    log.append(new Closure(BOBS));
    Stream.of(new Closure(BOBS), new Reinstatement(BOBS), new Suspension(BOBS, null))
        .forEach(change -> refused(Code.STREAM_CLOSED, change));
  }

  @Test
  void aStreamStartsAtTheNewestDatasetAndSkipsNone() {
    StreamKey carols = new StreamKey(SHIPS, CAROL);
    RecordId newest = log.publish(SHIPS);
    log.terms(carols, 1000, Early.ALLOW);
    RecordId later = log.publish(SHIPS);
    refused(Code.STALE_OFFER, log.delivery(carols, dataset));
    refused(Code.BAD_LINK, log.delivery(carols, later));
    log.append(log.delivery(carols, newest));
    refused(Code.STALE_OFFER, log.delivery(carols, newest));
    assertThat(fact(log.deliver(carols)).link()).isEqualTo(later);
  }

  @Test
  void aReopenedStreamGetsNothingTwice() {
    log.append(new Closure(ALICES));
    log.terms(ALICES, 1000, Early.HOLD);
    refused(Code.STALE_OFFER, log.delivery(ALICES, dataset));
  }

  @Test
  void eachLinkOfADeliveryIsChecked() {
    log.createFeed(MAPS);
    refused(Code.BAD_LINK, log.delivery(ALICES, log.publish(MAPS)));
    refused(Code.BAD_LINK, log.delivery(ALICES, model));
    Delivery right = log.delivery(ALICES, log.publish(SHIPS));
    Consent c = right.statement();
    refused(Code.BAD_LINK, log.signed(SHIPS, null, c));
    refused(Code.BAD_LINK, log.signed(SHIPS, bobs, c));
    refused(
        Code.BAD_LINK,
        log.signed(
            SHIPS,
            alices,
            new Consent(
                BOB,
                ALICE,
                c.payloadHash(),
                c.sealedHash(),
                c.preparation(),
                c.terms(),
                c.nonce())));
    log.terms(ALICES, 5, Early.ALLOW);
    refused(Code.STALE_OFFER, right);
  }

  @Test
  void aReportUsesOnlyItsCreatorsDeliveries() {
    refused(Code.NOT_OWNER, log.report(BOB, null, bobs, alices));
    refused(Code.BAD_LINK, log.report(BOB, null, bobs, dataset));
    refused(Code.BAD_LINK, log.report(BOB, null, new RecordId(999)));
  }

  @Test
  void aParentIsTheCreatorsOwnDerivativeOrOneDistributedToIt() {
    refused(Code.BAD_LINK, log.report(BOB, bobs, bobs));
    log.append(log.transfer(model, CAROL, null));
    refused(Code.NOT_OWNER, log.report(BOB, model, bobs));
    log.append(log.transfer(model, BOB, null));
    assertThat(fact(log.append(log.report(BOB, model, bobs))).link()).isEqualTo(model);
    assertThat(fact(log.append(log.report(ALICE, model, alices))).link()).isEqualTo(model);
  }

  @Test
  void onlyTheCreatorDistributesAndOnlyUnderTheReportedHash() {
    Hash hash = report.payloadHash();
    log.append(log.transfer(model, BOB, null));
    refused(
        Code.NOT_OWNER,
        MemoryLog.signed(new Transfer(BOB, CAROL, model, hash, null, log.freshNonce())));
    refused(
        Code.BAD_LINK,
        MemoryLog.signed(new Transfer(ALICE, CAROL, model, Hash.ZERO, null, log.freshNonce())));
    refused(
        Code.BAD_LINK,
        MemoryLog.signed(
            new Transfer(
                ALICE, CAROL, alices, fact(alices).payloadHash(), null, log.freshNonce())));
  }

  @Test
  void aRepeatedReportPointsToTheFirstAndItsHashServesNoOtherDelivery() {
    Body first = MemoryLog.signed(report);
    Derivative again = reportOf(ALICE, report.payloadHash(), alices);
    assertThat(refused(Code.NONCE_REUSED, first).earlier()).contains(model);
    assertThat(refused(Code.HASH_REUSED, again).earlier()).contains(model);
    assertThat(again.repeats(first)).isTrue();

    Derivative other = reportOf(ALICE, report.payloadHash(), log.deliver(ALICES));
    refused(Code.HASH_REUSED, other);
    assertThat(other.repeats(first)).isFalse();
  }

  @Test
  void anEmptyOrReceivedFileShowsNoNewWork() {
    refused(Code.NO_NEW_WORK, reportOf(BOB, Hash.OF_EMPTY_FILE, bobs));
    refused(Code.NO_NEW_WORK, reportOf(BOB, fact(bobs).payloadHash(), bobs));
    log.append(log.transfer(model, BOB, null));
    refused(Code.NO_NEW_WORK, reportOf(BOB, report.payloadHash(), bobs));
  }

  @Test
  void aNonceCountsOncePerSignerAcrossKinds() {
    Nonce alicesNonce = report.nonce();
    RecordId bobsModel = log.append(log.report(BOB, null, bobs));
    refused(
        Code.NONCE_REUSED,
        MemoryLog.signed(
            new Transfer(BOB, ALICE, bobsModel, fact(bobsModel).payloadHash(), null, alicesNonce)));
    log.append(
        MemoryLog.signed(new Report(BOB, log.freshHash(), List.of(bobs), null, alicesNonce)));
    assertThat(
            refused(Code.NONCE_REUSED, log.entries().get((int) dataset.value()).body()).earlier())
        .contains(dataset);
  }

  @Test
  void oneReportSettlesEveryStreamThatItNames() {
    StreamKey maps = new StreamKey(MAPS, BOB);
    log.createFeed(MAPS);
    log.terms(maps, 1000, Early.HOLD);
    log.append(log.report(BOB, null, log.deliver(maps), bobs));
    assertThat(List.of(maps, BOBS))
        .allMatch(key -> log.state().stream(key).orElseThrow().owed() == null);
  }
}
