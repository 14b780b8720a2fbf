package org.attestream.audit.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.attestream.rules.MemoryLog.ALICE;
import static org.attestream.rules.MemoryLog.BOB;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.attestream.audit.Verdict;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Consent;
import org.attestream.record.Credit;
import org.attestream.record.Delivery;
import org.attestream.record.Early;
import org.attestream.record.Feed;
import org.attestream.record.FeedMark;
import org.attestream.record.FeedName;
import org.attestream.record.Json;
import org.attestream.record.KeyEpoch;
import org.attestream.record.Kind;
import org.attestream.record.Licence;
import org.attestream.record.Money;
import org.attestream.record.Move;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Signature;
import org.attestream.record.Skip;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.attestream.record.Upgrade;
import org.attestream.record.Validity;
import org.attestream.record.Withdrawal;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A provider with all its keys breaks each rule of version 2. None of this needs a chain to show.
 */
class DishonestProviderTest {
  private static final FeedName FEED = new FeedName("ships");
  private static final StreamKey ALICES = new StreamKey(FEED, ALICE.address());
  private static final Address SPARE = MemoryLog.SPARES.get(0).address();

  @TempDir Path states;

  private final MemoryLog log = start("1");
  private final RecordId dataset = log.next(ALICES).orElseThrow();
  private int audits;

  private static MemoryLog start(String price) {
    MemoryLog log = new MemoryLog();
    log.createFeed(FEED);
    log.append(new Terms(ALICES, Duration.ofHours(1), Early.ALLOW, new Money(price, "USD"), null));
    log.publish(FEED);
    return log;
  }

  private void terms(Licence licence, RecordId from, Long until) {
    log.append(
        new Terms(ALICES, Duration.ofHours(1), Early.ALLOW, null, null, licence, from, until));
  }

  /** The finding is the same in one run, and in one that goes on from a saved state. */
  private Finding caught(Body body, String rule) throws IOException {
    ForgedLog forged = ForgedLog.plus(log, body);
    AuditReport report = Audit.of(log.trust()).run(forged);
    assertThat(report.verdict()).as(report.reason()).isEqualTo(Verdict.WRONG);
    Finding finding = report.findings().get(0);
    assertThat(finding.rule()).as(report.reason()).isEqualTo(rule);
    assertThat(finding.entry()).isEqualTo(log.entries().size());
    assertThat(finding.expected()).isNotBlank().isNotEqualTo(finding.found());
    Audit daily = Audit.of(log.trust()).keepingState(states.resolve("state" + audits++));
    assertThat(daily.run(ForgedLog.of(log)).findings()).isEmpty();
    assertThat(daily.run(forged).findings()).containsExactly(finding);
    return finding;
  }

  @Test
  void anyKindOfVersionTwoBeforeTheUpgrade() throws IOException {
    RecordId delivery = log.deliver(ALICES);
    RecordId next = log.publish(FEED);
    Consent plain = log.consent(ALICES, next);
    Consent same =
        new Consent(
            plain.provider(),
            plain.consumer(),
            log.state().fact(next).orElseThrow().payloadHash(),
            plain.sealedHash(),
            next,
            plain.terms(),
            plain.nonce());
    List<Body> bodies =
        List.of(
            new Terms(
                ALICES,
                Duration.ofHours(1),
                Early.ALLOW,
                null,
                null,
                MemoryLog.LICENCE,
                null,
                null),
            log.delivery(ALICES, same.bound(log.binding(same))),
            new Preparation(FEED, "shards", 9, log.freshHash(), log.freshNonce(), 2L),
            new Withdrawal(FEED, dataset, null),
            new Credit(ALICE.address(), delivery, null),
            log.skip(ALICE.address(), next),
            log.move(ALICE.address(), SPARE, true),
            new KeyEpoch(ALICES),
            new FeedMark(new Feed(FEED, Json.object().put("type", "document"))));
    assertThat(bodies)
        .extracting(Body::kind)
        .containsExactlyElementsOf(
            Stream.of(Kind.values())
                .filter(kind -> kind.version() == 2 && kind != Kind.UPGRADE)
                .toList());
    for (Body body : bodies) {
      caught(body, "upgrade");
    }
  }

  @Test
  void aSecondUpgrade() throws IOException {
    log.upgrade();
    assertThat(caught(new Upgrade(2), "upgrade").found()).contains("version 2 already");
  }

  @Test
  void oneConsentInTwoHistories() throws IOException {
    MemoryLog dear = start("1000");
    dear.upgrade();
    log.upgrade();
    Delivery signed = dear.delivery(ALICES, dataset);
    caught(signed, "history");
    caught(dear.skip(ALICE.address(), dataset), "history");
    dear.append(signed);
    assertThat(Audit.of(dear.trust()).run(ForgedLog.of(dear)).findings()).isEmpty();
  }

  @Test
  void aConsentMovedToOtherTermsAtTheSameIndex() throws IOException {
    MemoryLog shown = start("1");
    shown.upgrade();
    shown.terms(ALICES, 5000, Early.ALLOW);
    log.upgrade();
    log.append(
        new Terms(ALICES, Duration.ofSeconds(5), Early.ALLOW, new Money("1000", "USD"), null));
    assertThat(caught(shown.delivery(ALICES, dataset), "history").problem()).contains("terms");
  }

  @Test
  void aStatementKeptUntilItExpiredOrDatedBeforeItWasSigned() throws IOException {
    log.upgrade();
    log.advance(Duration.ofDays(1).toMillis());
    Validity validity = log.validity();
    List<Body> signed =
        List.of(
            log.delivery(ALICES, dataset),
            log.skip(ALICE.address(), dataset),
            log.move(ALICE.address(), SPARE, true));
    for (Body body : signed) {
      log.advance(validity.expires() + 1 - log.now());
      assertThat(caught(body, "statement-time").problem()).contains("expired");
      log.advance(validity.earliest() - 1 - log.now());
      assertThat(caught(body, "statement-time").problem()).contains("before its statement");
    }
  }

  @Test
  void aConsentOfVersionOneForALicenceOrAFolder() throws IOException {
    log.upgrade();
    log.deliver(ALICES);
    RecordId folder =
        log.append(new Preparation(FEED, "shards", 9, log.freshHash(), log.freshNonce(), 2L));
    assertThat(caught(log.delivery(ALICES, log.consent(ALICES, folder)), "consent-version").found())
        .contains("a folder");
    log.deliver(ALICES);
    terms(MemoryLog.LICENCE, null, null);
    assertThat(
            caught(log.delivery(ALICES, log.consent(ALICES, log.publish(FEED))), "consent-version")
                .found())
        .contains("terms of version 2");
  }

  @Test
  void anAlteredOpaqueCopyEvenIfTheMarkChangedSince() throws IOException {
    Delivery altered = log.delivery(ALICES, dataset);
    log.upgrade();
    caught(altered, "opaque-copy");
    log.append(new FeedMark(new Feed(FEED, Json.object().put("type", "document"))));
    caught(altered, "opaque-copy");
  }

  @Test
  void deliveringOrWithdrawingAWithdrawnDataset() throws IOException {
    log.upgrade();
    log.withdraw(dataset);
    caught(log.delivery(ALICES, dataset), "withdrawal");
    caught(new Withdrawal(FEED, dataset, null), "withdrawal");
  }

  @Test
  void deliveringADatasetAgainFromTheBackCatalogueEvenAfterAMove() throws IOException {
    log.deliver(ALICES);
    log.upgrade();
    terms(null, Terms.FIRST, null);
    assertThat(caught(log.delivery(ALICES, dataset), "link").found()).contains("delivered already");
    log.append(log.move(ALICE.address(), SPARE, false));
    assertThat(caught(log.delivery(new StreamKey(FEED, SPARE), dataset), "link").found())
        .contains("delivered already");
  }

  @Test
  void deliveringAtTheEndDate() throws IOException {
    log.upgrade();
    terms(null, null, log.now() + 1000);
    log.advance(1000);
    assertThat(caught(log.delivery(ALICES, dataset), "gate").found()).contains("ended at");
  }

  @Test
  void aSecondCreditOrOneForAnotherConsumerOrForNoCharge() throws IOException {
    log.upgrade();
    RecordId delivery = log.deliver(ALICES);
    caught(new Credit(BOB.address(), delivery, null), "credit");
    caught(new Credit(ALICE.address(), dataset, null), "credit");
    log.credit(delivery);
    assertThat(caught(new Credit(ALICE.address(), delivery, "again"), "credit").found())
        .contains("credited already");
  }

  @Test
  void aForgedReplayedOrMisplacedSkip() throws IOException {
    log.upgrade();
    Skip real = log.skip(ALICE.address(), dataset);
    caught(
        new Skip(
            real.statement(), MemoryLog.PROVIDER.sign(real.statement().digest(MemoryLog.DOMAIN))),
        "consumer-signature");
    caught(log.skip(ALICE.address(), log.publish(FEED)), "skip");
    log.append(real);
    caught(real, "nonce");
  }

  @Test
  void aForgedMoveOrOneOntoAnotherConsumer() throws IOException {
    log.upgrade();
    Move real = log.move(ALICE.address(), SPARE, true);
    Signature forged = MemoryLog.PROVIDER.sign(real.statement().digest(MemoryLog.DOMAIN));
    caught(new Move(real.statement(), forged, real.formerSignature()), "successor-signature");
    caught(new Move(real.statement(), real.successorSignature(), forged), "former-signature");
    log.terms(new StreamKey(FEED, BOB.address()), 1000, Early.HOLD);
    caught(log.move(ALICE.address(), BOB.address(), true), "move");
  }

  @Test
  void aRetiredKeyActing() throws IOException {
    log.upgrade();
    RecordId delivery = log.deliver(ALICES);
    RecordId next = log.publish(FEED);
    List<Body> late =
        List.of(
            log.delivery(ALICES, next),
            log.skip(ALICE.address(), next),
            log.report(ALICE.address(), null, delivery),
            log.move(ALICE.address(), MemoryLog.SPARES.get(1).address(), true),
            new Terms(ALICES, Duration.ofHours(1), Early.ALLOW, null, null),
            new KeyEpoch(ALICES));
    log.append(log.move(ALICE.address(), SPARE, false));
    for (Body body : late) {
      caught(body, "retired-key");
    }
  }

  @Test
  void suspendingForAWithdrawnDelivery() throws IOException {
    RecordId delivery = log.deliver(ALICES);
    log.upgrade();
    log.withdraw(dataset);
    log.advance(Duration.ofHours(2).toMillis());
    assertThat(caught(new Suspension(ALICES, delivery), "suspension").found())
        .contains("no report is owed");
  }

  @Test
  void anEpochOrAMarkForWhatDoesNotExist() throws IOException {
    log.upgrade();
    caught(new KeyEpoch(new StreamKey(FEED, BOB.address())), "stream");
    caught(new FeedMark(new Feed(new FeedName("maps"), Json.object())), "feed");
  }
}
