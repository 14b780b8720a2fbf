package org.attestream.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Closure;
import org.attestream.record.Consent;
import org.attestream.record.Credit;
import org.attestream.record.Decline;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Early;
import org.attestream.record.Feed;
import org.attestream.record.FeedMark;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.KeyEpoch;
import org.attestream.record.Kind;
import org.attestream.record.Licence;
import org.attestream.record.Money;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.Skip;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.record.Upgrade;
import org.attestream.record.Validity;
import org.attestream.record.Withdrawal;
import org.junit.jupiter.api.Test;

class VersionTwoRulesTest {
  private static final Address ALICE = MemoryLog.ALICE.address();
  private static final Address BOB = MemoryLog.BOB.address();
  private static final Address SPARE = MemoryLog.SPARES.get(0).address();
  private static final FeedName SHIPS = new FeedName("ships");
  private static final StreamKey ALICES = new StreamKey(SHIPS, ALICE);
  private static final StreamKey BOBS = new StreamKey(SHIPS, BOB);
  private static final long HOUR = Duration.ofHours(1).toMillis();

  private final MemoryLog log = new MemoryLog();

  VersionTwoRulesTest() {
    log.createFeed(SHIPS);
    log.terms(ALICES, HOUR, Early.ALLOW);
  }

  /** Every refusal must also leave the state as it was. */
  private Refusal refused(Code code, Body body) {
    List<Object> before = log.state().snapshot();
    Refusal refusal = assertThrows(Refusal.class, () -> log.append(body));
    assertThat(refusal.code()).as(refusal.getMessage()).isEqualTo(code);
    assertThat(log.state().snapshot()).isEqualTo(before);
    return refusal;
  }

  private static Terms terms(StreamKey key, Licence licence, RecordId from, Long until) {
    return new Terms(key, Duration.ofHours(1), Early.ALLOW, null, null, licence, from, until);
  }

  private StreamState stream(StreamKey key) {
    return log.state().stream(key).orElseThrow();
  }

  private RecordId datasetOf(RecordId delivery) {
    return log.state().fact(delivery).orElseThrow().link();
  }

  @Test
  void eachNewKindNeedsTheUpgradeWhichComesOnce() {
    RecordId delivery = log.deliver(ALICES);
    RecordId next = log.publish(SHIPS);
    Consent plain = log.consent(ALICES, next);
    Consent consent =
        new Consent(
            plain.provider(),
            ALICE,
            log.state().fact(next).orElseThrow().payloadHash(),
            plain.sealedHash(),
            next,
            plain.terms(),
            plain.nonce(),
            log.binding(plain));
    List<Body> bodies =
        List.of(
            terms(BOBS, MemoryLog.LICENCE, null, null),
            log.delivery(ALICES, consent),
            new Preparation(SHIPS, "shards", 9, log.freshHash(), log.freshNonce(), 2L),
            new Withdrawal(SHIPS, next, null),
            new Credit(ALICE, delivery, null),
            log.skip(ALICE, next),
            log.move(ALICE, SPARE, true),
            new KeyEpoch(ALICES),
            new FeedMark(new Feed(SHIPS, Json.object())));

    assertThat(bodies)
        .map(Body::kind)
        .containsExactlyInAnyOrderElementsOf(EnumSet.range(Kind.TERMS_V2, Kind.FEED_MARK));
    bodies.forEach(
        body -> assertThat(refused(Code.UPGRADE_REQUIRED, body)).hasMessageContaining("upgrade"));
    refused(Code.BAD_LINK, new Withdrawal(SHIPS, delivery, null));
    RecordId upgrade = log.upgrade();
    assertThat(refused(Code.NO_CHANGE, new Upgrade(2)).earlier()).contains(upgrade);
  }

  @Test
  void aConsentOfVersionOneStillSignsForTermsThatUseNothingNew() {
    log.upgrade();
    log.append(log.delivery(ALICES, log.consent(ALICES, log.publish(SHIPS))));

    RecordId folder =
        log.append(new Preparation(SHIPS, "shards", 9, log.freshHash(), log.freshNonce(), 2L));
    refused(Code.CLIENT_TOO_OLD, log.delivery(ALICES, log.consent(ALICES, folder)));
    log.deliver(ALICES);
    log.append(terms(ALICES, MemoryLog.LICENCE, null, null));
    refused(Code.CLIENT_TOO_OLD, log.delivery(ALICES, log.consent(ALICES, log.publish(SHIPS))));
  }

  @Test
  void oneConsentDoesNotPassInTwoHistoriesWithOtherPrices() {
    List<MemoryLog> histories = List.of(new MemoryLog(), new MemoryLog());
    for (MemoryLog history : histories) {
      history.createFeed(SHIPS);
      history.upgrade();
      history.publish(SHIPS);
      Money price = new Money(history == histories.get(0) ? "1" : "1000", "USD");
      history.append(new Terms(ALICES, Duration.ofHours(1), Early.HOLD, price, null));
    }
    Delivery cheap = histories.get(0).delivery(ALICES, new RecordId(3));
    histories.get(0).append(cheap);

    assertThatThrownBy(() -> histories.get(1).append(cheap))
        .hasMessageContaining("another history's terms");
  }

  @Test
  void aStatementIsBoundToItsPreparation() {
    log.upgrade();
    RecordId dataset = log.publish(SHIPS);
    Consent consent = log.consent(ALICES, dataset);
    Consent.Binding right = log.binding(consent);
    Hash master = consent.payloadHash();

    refused(
        Code.BAD_LINK,
        log.delivery(
            ALICES,
            consent.bound(new Consent.Binding(Hash.ZERO, right.termsHash(), right.validity()))));
    refused(
        Code.BAD_LINK,
        MemoryLog.signed(
            new Decline(
                ALICE, SHIPS, master, dataset, Hash.ZERO, log.validity(), log.freshNonce())));
    refused(
        Code.BAD_LINK,
        MemoryLog.signed(
            new Decline(
                ALICE,
                SHIPS,
                Hash.ZERO,
                dataset,
                right.preparationHash(),
                log.validity(),
                log.freshNonce())));
  }

  @Test
  void aStatementCannotBeKeptForLaterOrBackDated() {
    log.upgrade();
    RecordId dataset = log.publish(SHIPS);
    log.advance(HOUR);
    Validity validity = log.validity();
    List<Body> bodies =
        List.of(
            log.delivery(ALICES, dataset), log.skip(ALICE, dataset), log.move(ALICE, SPARE, false));

    log.advance(validity.expires() + 1 - log.now());
    bodies.forEach(body -> refused(Code.STATEMENT_EXPIRED, body));
    log.advance(validity.earliest() - 1 - log.now());
    bodies.forEach(body -> refused(Code.CLOCK_SKEW, body));
    log.advance(1);
    log.append(bodies.get(0));
    log.advance(validity.expires() - log.now());
    log.append(bodies.get(2));
  }

  @Test
  void anOpaqueCopyMustEqualItsMasterByTheMarkOfItsPublication() {
    log.deliver(ALICES);
    RecordId opaque = log.publish(SHIPS);
    Consent altered = log.consent(ALICES, opaque);
    log.upgrade();
    log.append(new FeedMark(new Feed(SHIPS, Json.object().put("type", "document"))));
    RecordId marked = log.publish(SHIPS);

    assertThat(refused(Code.BAD_LINK, log.delivery(ALICES, altered)))
        .hasMessageContaining("opaque");
    refused(Code.BAD_LINK, log.delivery(ALICES, altered.bound(log.binding(altered))));
    log.deliver(ALICES);
    log.append(
        log.delivery(
            ALICES,
            new Consent(
                altered.provider(),
                ALICE,
                log.freshHash(),
                log.freshHash(),
                marked,
                altered.terms(),
                log.freshNonce())));
  }

  @Test
  void aWithdrawnDatasetIsNotDeliveredAndOwesNoReport() {
    log.upgrade();
    log.terms(BOBS, HOUR, Early.HOLD);
    RecordId first = log.deliver(ALICES);
    RecordId second = log.deliver(ALICES);
    RecordId third = log.deliver(ALICES);
    Delivery offered = log.delivery(BOBS, datasetOf(first));

    log.withdraw(datasetOf(second));
    assertThat(stream(ALICES).owed().delivery()).isEqualTo(first);
    log.withdraw(datasetOf(first));
    assertThat(stream(ALICES).owed().delivery()).isEqualTo(third);
    assertThat(refused(Code.STALE_OFFER, offered)).hasMessageContaining("withdrawn");
    assertThat(datasetOf(log.deliver(BOBS))).isEqualTo(datasetOf(third));
    RecordId withdrawal = log.withdraw(datasetOf(third));
    assertThat(List.of(stream(ALICES), stream(BOBS))).allMatch(stream -> stream.owed() == null);
    assertThat(refused(Code.NO_CHANGE, new Withdrawal(SHIPS, datasetOf(third), "again")).earlier())
        .contains(withdrawal);
    log.append(log.report(ALICE, null, first));
  }

  @Test
  void aNewStreamStartsAtTheNewestDatasetThatIsNotWithdrawn() {
    log.upgrade();
    log.publish(SHIPS);
    RecordId good = log.publish(SHIPS);
    log.withdraw(log.publish(SHIPS));
    log.terms(BOBS, HOUR, Early.HOLD);

    assertThat(datasetOf(log.deliver(BOBS))).isEqualTo(good);
  }

  @Test
  void theBackCatalogueIsSoldToARunningStreamWithNothingTwice() {
    log.upgrade();
    RecordId first = log.publish(SHIPS);
    RecordId second = log.publish(SHIPS);
    RecordId third = log.publish(SHIPS);
    log.terms(BOBS, HOUR, Early.ALLOW);
    assertThat(datasetOf(log.deliver(BOBS))).isEqualTo(third);

    log.append(terms(BOBS, null, Terms.FIRST, null));
    refused(Code.BAD_LINK, log.delivery(BOBS, second));
    log.append(log.skip(BOB, first));
    log.append(terms(BOBS, MemoryLog.LICENCE, Terms.FIRST, null));
    assertThat(datasetOf(log.deliver(BOBS))).isEqualTo(second);
    refused(Code.STALE_OFFER, log.delivery(BOBS, third));
    log.append(log.delivery(BOBS, log.publish(SHIPS)));
  }

  @Test
  void theFirstDatasetMustBeOneOfTheFeed() {
    FeedName maps = new FeedName("maps");
    RecordId feed = log.createFeed(maps);
    log.upgrade();

    refused(Code.BAD_LINK, terms(BOBS, null, log.publish(maps), null));
    refused(Code.BAD_LINK, terms(BOBS, null, feed, null));
  }

  @Test
  void aStreamEndsAtItsEndDateAndStillTakesReports() {
    log.upgrade();
    log.append(terms(ALICES, null, null, log.now() + 10));
    log.advance(9);
    RecordId last = log.deliver(ALICES);
    log.advance(1);

    refused(Code.STREAM_ENDED, log.delivery(ALICES, log.publish(SHIPS)));
    log.append(log.report(ALICE, null, last));
    assertThat(stream(ALICES).owed()).isNull();
  }

  @Test
  void aSkipForgivesNothing() {
    log.upgrade();
    log.terms(ALICES, HOUR, Early.HOLD);
    RecordId owed = log.deliver(ALICES);
    Skip skip = log.skip(ALICE, log.publish(SHIPS));
    RecordId id = log.append(skip);

    assertThat(refused(Code.NONCE_REUSED, skip).earlier()).contains(id);
    assertThat(
            refused(Code.REPORT_OWED, log.delivery(ALICES, log.publish(SHIPS)))
                .owed()
                .map(Owed::delivery))
        .contains(owed);
  }

  @Test
  void aChargeIsCreditedOnceAndToItsDebtor() {
    log.upgrade();
    RecordId delivery = log.deliver(ALICES);
    RecordId model = log.append(log.report(ALICE, null, delivery));
    RecordId sale = log.append(log.transfer(model, BOB, new Money("100", "USD")));

    refused(Code.BAD_LINK, new Credit(ALICE, model, null));
    refused(Code.BAD_LINK, new Credit(BOB, sale, null));
    log.append(new Credit(ALICE, sale, null));
    RecordId credit = log.credit(delivery);
    assertThat(refused(Code.NO_CHANGE, new Credit(ALICE, delivery, "again")).earlier())
        .contains(credit);
    refused(Code.BAD_LINK, new Credit(ALICE, credit, null));
  }

  @Test
  void aMoveCarriesStreamsDebtsAndDerivativesToTheNewKey() {
    log.upgrade();
    RecordId first = log.deliver(ALICES);
    Derivative built = log.report(ALICE, null, first);
    RecordId model = log.append(built);
    RecordId owed = log.deliver(ALICES);
    log.append(new KeyEpoch(ALICES));
    log.append(log.move(ALICE, SPARE, false));
    StreamKey moved = new StreamKey(SHIPS, SPARE);

    assertThat(stream(moved).owed().delivery()).isEqualTo(owed);
    assertThat(stream(ALICES).status()).isEqualTo(StreamState.Status.CLOSED);
    RecordId later = log.deliver(moved);
    refused(
        Code.HASH_REUSED,
        MemoryLog.signed(
            new Report(
                SPARE, built.statement().payloadHash(), List.of(owed), null, log.freshNonce())));
    log.append(log.report(SPARE, model, owed));
    assertThat(stream(moved).owed().delivery()).isEqualTo(later);
    log.append(log.transfer(model, BOB, null));
    refused(Code.BAD_LINK, new Credit(ALICE, first, null));
    log.append(new Credit(SPARE, first, null));
  }

  @Test
  void theOldKeyCanDoNothingMore() {
    log.upgrade();
    log.terms(BOBS, HOUR, Early.HOLD);
    RecordId delivery = log.deliver(ALICES);
    RecordId own = log.append(log.report(ALICE, null, delivery));
    RecordId bobs = log.append(log.report(BOB, null, log.deliver(BOBS)));
    RecordId next = log.publish(SHIPS);
    List<Body> bodies =
        List.of(
            log.delivery(ALICES, next),
            log.skip(ALICE, next),
            log.report(ALICE, null, delivery),
            log.transfer(own, BOB, null),
            log.transfer(bobs, ALICE, null),
            log.move(ALICE, MemoryLog.SPARES.get(1).address(), false),
            log.move(BOB, ALICE, true),
            new KeyEpoch(ALICES),
            terms(ALICES, null, null, null));
    log.append(log.move(ALICE, SPARE, true));

    bodies.forEach(body -> refused(Code.KEY_RETIRED, body));
  }

  @Test
  void aMoveMergesNoTwoConsumers() {
    log.upgrade();

    refused(Code.BAD_LINK, log.move(BOB, ALICE, true));
    refused(Code.BAD_LINK, log.move(MemoryLog.PROVIDER.address(), SPARE, false));
    log.append(log.move(BOB, SPARE, true));
    refused(Code.BAD_LINK, log.move(ALICE, SPARE, true));
  }

  @Test
  void anEpochOutlastsClosingAndOpeningTheStream() {
    log.upgrade();
    log.append(new Closure(ALICES));
    RecordId epoch = log.append(new KeyEpoch(ALICES));
    log.terms(ALICES, HOUR, Early.HOLD);

    assertThat(stream(ALICES).epoch()).isEqualTo(epoch);
    refused(Code.UNKNOWN_STREAM, new KeyEpoch(BOBS));
  }
}
