package org.attestream.billing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.attestream.api.BillingPeriod;
import org.attestream.api.BillingStatement;
import org.attestream.record.Address;
import org.attestream.record.Credit;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Kind;
import org.attestream.record.Malformed;
import org.attestream.record.Money;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.rules.MemoryLog;
import org.attestream.rules.RandomLog;
import org.attestream.rules.Rules;
import org.junit.jupiter.api.Test;

class ChargesTest {
  private static final Address ALICE = MemoryLog.ALICE.address();
  private static final Address BOB = MemoryLog.BOB.address();
  private static final Address CAROL = MemoryLog.CAROL.address();

  private final MemoryLog log = new MemoryLog();

  private StreamKey stream(
      String feed, Address consumer, String price, String currency, String share) {
    StreamKey key = new StreamKey(new FeedName(feed), consumer);
    if (log.state().feed(key.feed()).isEmpty()) {
      log.createFeed(key.feed());
    }
    log.append(
        new Terms(
            key,
            Duration.ofDays(1),
            Early.ALLOW,
            price == null ? null : new Money(price, currency),
            share));
    return key;
  }

  private RecordId deliver(StreamKey stream) {
    log.publish(stream.feed());
    return log.deliver(stream);
  }

  private static List<BillingStatement> statements(
      MemoryLog log, BillingPeriod period, Address only) {
    Charges charges = new Charges(period, only);
    log.entries().forEach(charges::add);
    return charges.statements();
  }

  private BillingStatement of(Address consumer) {
    return statements(log, BillingPeriod.ALL, consumer).get(0);
  }

  @Test
  void deliveriesAddUpExactlyAndCiteTheirRecords() {
    StreamKey stream = stream("ships", ALICE, "10.10", "USD", null);
    List<RecordId> ids = List.of(deliver(stream), deliver(stream), deliver(stream));
    assertThat(of(ALICE).lines()).extracting(BillingStatement.Charge::record).isEqualTo(ids);
    assertThat(of(ALICE).totals())
        .containsExactly(new BillingStatement.Total("USD", "30.30", "30.30"));
    assertThat(of(BOB).lines()).isEmpty();
  }

  @Test
  void currenciesStayApartAndOnlyThePayableTotalIsRounded() {
    StreamKey cents = stream("a", ALICE, "0.0025", "USD", null);
    deliver(cents);
    deliver(cents);
    deliver(stream("b", ALICE, "100.5", "JPY", null));
    deliver(stream("c", ALICE, "0.000000000000000001", "ETH", null));
    assertThat(of(ALICE).totals())
        .containsExactly(
            new BillingStatement.Total("ETH", "0.000000000000000001", "0.000000000000000001"),
            new BillingStatement.Total("JPY", "100.50", "101"),
            new BillingStatement.Total("USD", "0.005", "0.01"));
  }

  @Test
  void changedTermsTouchNeitherEarlierDeliveriesNorWhatIsBuiltFromThem() {
    StreamKey stream = stream("ships", ALICE, "1", "USD", "10");
    RecordId first = deliver(stream);
    stream("ships", ALICE, "2", "USD", "50");
    deliver(stream);
    RecordId model = log.append(log.report(ALICE, null, first));
    log.append(log.transfer(model, BOB, new Money("100", "EUR")));
    assertThat(of(ALICE).lines())
        .extracting(line -> line.amount() + " " + line.currency())
        .containsExactly("1.00 USD", "2.00 USD", "10.00 EUR");
  }

  @Test
  void aSaleOwesTheHighestShareOnceThroughOwnParentsButNotBoughtOnes() {
    RecordId low = deliver(stream("low", ALICE, null, null, "5"));
    RecordId high = deliver(stream("high", ALICE, null, null, "12.5"));
    RecordId both = log.append(log.report(ALICE, null, low, high));
    RecordId refined = log.append(log.report(ALICE, both, low));
    log.append(log.transfer(both, CAROL, null));
    RecordId sale = log.append(log.transfer(refined, BOB, new Money("0.99", "USD")));
    RecordId bobs =
        log.append(log.report(BOB, refined, deliver(stream("low", BOB, null, null, "1"))));
    log.append(log.transfer(bobs, CAROL, new Money("200", "USD")));

    assertThat(of(ALICE).lines())
        .extracting(line -> line.record() + " " + line.feed() + " " + line.amount())
        .containsExactly(sale + " high 0.12375");
    assertThat(of(BOB).lines()).extracting(BillingStatement.Charge::amount).containsExactly("2.00");
    assertThat(statements(log, BillingPeriod.ALL, null))
        .containsExactlyInAnyOrder(of(ALICE), of(BOB));
  }

  @Test
  void adjacentPeriodsChargeEachRecordExactlyOnce() {
    Random random = new Random(1);
    List<StreamKey> streams =
        List.of(stream("a", ALICE, "1.01", "USD", "3"), stream("b", BOB, "7", "EUR", "9"));
    for (int i = 0; i < 40; i++) {
      log.advance(random.nextInt(3));
      StreamKey stream = streams.get(random.nextInt(2));
      log.append(
          log.transfer(
              log.append(log.report(stream.consumer(), null, deliver(stream))),
              CAROL,
              new Money("" + i, "USD")));
    }
    assertThat(of(ALICE).lines().size() + of(BOB).lines().size()).isEqualTo(80);
    for (long cut = log.now() - 45; cut <= log.now() + 1; cut++) {
      List<BillingStatement.Charge> joined =
          new ArrayList<>(statements(log, new BillingPeriod(null, cut), ALICE).get(0).lines());
      joined.addAll(statements(log, new BillingPeriod(cut, null), ALICE).get(0).lines());
      assertThat(joined).isEqualTo(of(ALICE).lines());
    }
  }

  @Test
  void aCreditFallsInItsOwnPeriodAndBothLinesNameTheDataset() {
    log.upgrade();
    RecordId delivery = deliver(stream("ships", ALICE, "0.125", "USD", null));
    log.advance(1000);
    RecordId credit = log.append(new Credit(ALICE, delivery, "wrong file"));

    assertThat(of(ALICE).lines())
        .map(line -> List.of(line.record(), line.kind(), line.amount(), line.name()))
        .containsExactly(
            List.of(delivery, Kind.DELIVERY, "0.125", "data.bin"),
            List.of(credit, Kind.CREDIT, "-0.125", "data.bin"));
    assertThat(of(ALICE).lines().get(1).credits()).isEqualTo(delivery);
    assertThat(
            Stream.of(
                new BillingPeriod(null, log.now()),
                new BillingPeriod(log.now(), null),
                new BillingPeriod(null, null)))
        .map(period -> statements(log, period, ALICE).get(0).totals().get(0).payable())
        .containsExactly("0.13", "-0.13", "0.00");
  }

  @Test
  void debtsAndSharesFollowAMoveAndEachLineKeepsItsSigner() {
    Address heir = MemoryLog.SPARES.get(0).address();
    log.upgrade();
    RecordId delivery = deliver(stream("ships", ALICE, "5", "USD", "10"));
    log.append(log.move(ALICE, heir, false));
    RecordId model = log.append(log.report(heir, null, delivery));
    log.append(log.transfer(model, MemoryLog.BOB.address(), new Money("100", "USD")));

    BillingStatement statement = of(heir);

    assertThat(statements(log, new BillingPeriod(null, null), null)).containsExactly(statement);
    assertThat(of(ALICE)).isEqualTo(statement);
    assertThat(statement.lines()).map(BillingStatement.Charge::signer).containsExactly(ALICE, heir);
    assertThat(statement.totals().get(0).payable()).isEqualTo("15.00");
    assertThat(StatementCsv.rows(statement))
        .map(row -> row.contains("did not sign the move"))
        .containsExactly(false, true);
  }

  @Test
  void inRandomUpgradedLogsEachConsumerOwesItsChargesThatAreNotCredited() {
    for (int seed = 0; seed < 4; seed++) {
      MemoryLog random = RandomLog.generate(seed, 300, 20);
      for (BillingStatement statement : statements(random, new BillingPeriod(null, null), null)) {
        List<BillingStatement.Charge> charges =
            statement.lines().stream().filter(line -> line.credits() == null).toList();
        assertThat(charges)
            .allMatch(
                line -> Rules.debtor(random.state(), line.record()).equals(statement.consumer()));
        assertThat(new BigDecimal(statement.totals().get(0).amount()))
            .isEqualByComparingTo(
                charges.stream()
                    .filter(line -> random.state().cancellation(line.record()).isEmpty())
                    .map(line -> new BigDecimal(line.amount()))
                    .reduce(BigDecimal.ZERO, BigDecimal::add));
      }
    }
  }

  @Test
  void namesAndReasonsStayTextInTheCsv() {
    log.upgrade();
    StreamKey stream = stream("ships", ALICE, "3", "USD", null);
    log.append(
        new Preparation(
            stream.feed(), "=HYPERLINK(\"x\",1)", 9, log.freshHash(), log.freshNonce()));
    log.append(new Credit(ALICE, log.deliver(stream), "sorry;+1"));

    assertThat(StatementCsv.rows(of(ALICE)).get(1))
        .contains(",-3.00,", ",\"'=HYPERLINK(\"\"x\"\",1)\",", ",\"sorry;'+1\",");
  }

  @Test
  void noCellOfTheCsvIsAFormulaAndANumericNameStaysText() {
    deliver(stream("1e5", ALICE, "3", "USD", null));
    BillingStatement statement = of(ALICE);
    assertThat(StatementCsv.rows(statement))
        .singleElement()
        .asString()
        .contains(",'1e5,")
        .endsWith(",3,,3.00,USD,3,data.bin," + ALICE + ",,,");
    BillingStatement.Charge line = statement.lines().get(0);
    BillingStatement lie =
        new BillingStatement(
            ALICE,
            null,
            null,
            List.of(
                new BillingStatement.Charge(
                    line.record(),
                    line.kind(),
                    0,
                    line.feed(),
                    line.terms(),
                    "3",
                    null,
                    "=1+2",
                    "USD")),
            List.of());
    assertThatThrownBy(() -> StatementCsv.rows(lie)).hasMessageContaining("neither an amount");
  }

  @Test
  void periodsAreInUtcAndAmbiguousTimesAreRefused() {
    BillingPeriod december = BillingPeriod.month("2026-12");
    assertThat(december.to()).isEqualTo(BillingPeriod.time("2027-01-01T09:00:00+09:00"));
    assertThat(december.from()).isEqualTo(1_796_083_200_000L);
    for (String text :
        List.of(
            "20261201",
            "1796083200",
            "01/12/2026",
            "2026-02-30",
            "2026-12-01T09:00",
            "+999999999-01-01T00:00Z")) {
      assertThatThrownBy(() -> BillingPeriod.time(text)).isInstanceOf(Malformed.class);
    }
  }
}
