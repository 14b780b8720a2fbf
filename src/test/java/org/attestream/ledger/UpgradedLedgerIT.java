package org.attestream.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.attestream.TestDatabase;
import org.attestream.api.BillingPeriod;
import org.attestream.api.BillingStatement;
import org.attestream.api.LogVersion;
import org.attestream.billing.Charges;
import org.attestream.billing.Statements;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Json;
import org.attestream.record.KeyEpoch;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Upgrade;
import org.attestream.record.Withdrawal;
import org.attestream.rules.MemoryLog;
import org.attestream.rules.RandomLog;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Version 2 in PostgreSQL, held to the same rules over maps. */
class UpgradedLedgerIT {
  private static final Identity IDENTITY = new Identity(MemoryLog.PROVIDER, MemoryLog.SIGNER);
  private static final FeedName SHIPS = new FeedName("ships");
  private static final Paging ALL = new Paging(null, 1000);

  private final TestDatabase urls = TestDatabase.migrated();
  private final Database database = Database.open(urls.ownerUrl(), urls.serverUrl());

  @AfterEach
  void close() {
    database.close();
  }

  private static Clock clockOf(MemoryLog log) {
    return new Clock() {
      @Override
      public ZoneId getZone() {
        return ZoneOffset.UTC;
      }

      @Override
      public Clock withZone(ZoneId zone) {
        return this;
      }

      @Override
      public Instant instant() {
        return Instant.ofEpochMilli(log.now());
      }
    };
  }

  private Ledger open(MemoryLog log) {
    Ledger ledger = Ledger.open(database.jdbi(), IDENTITY, clockOf(log));
    log.entries().stream()
        .skip(ledger.checkpoint().head().size())
        .forEach(entry -> ledger.append(entry.body()));
    return ledger;
  }

  private static String outcome(Supplier<RecordId> append) {
    try {
      return "record " + append.get();
    } catch (Refusal refusal) {
      return refusal.earlier().map(id -> "record " + id).orElse(refusal.getMessage());
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void twoServersAdmitAndRefuseExactlyWhatTheRulesInMemoryDo(long seed) {
    RandomLog generator = new RandomLog(seed, 40);
    MemoryLog log = generator.log();
    try (Ledger one = open(log);
        Ledger other = open(log)) {
      for (int step = 0; step < 600; step++) {
        Body body = generator.propose();
        Ledger ledger = step / 7 % 2 == 0 ? one : other;

        assertThat(outcome(() -> ledger.append(body).receipt().id()))
            .as("step %d: %s", step, body)
            .isEqualTo(outcome(() -> log.append(body)));
      }
      assertThat(one.checkpoint()).isEqualTo(log.checkpoint(log.entries().size()));
    }
    assertSameAs(log);
  }

  /** One batch holds all entries, so the rules see most of their state before it is stored. */
  @ParameterizedTest
  @ValueSource(ints = {1, 150})
  void aRestoreRebuildsAllThatVersionTwoRecords(int firstPart) throws IOException {
    MemoryLog log = RandomLog.generate(3, 400, 30);
    for (int size : new int[] {firstPart, 400}) {
      Iterator<Entry> entries = log.entries().subList(0, size).iterator();
      Restorer.restore(
          database.jdbi(),
          IDENTITY.genesis(),
          () -> entries.hasNext() ? entries.next().bytes() : null,
          size,
          (done, total) -> {});
    }

    assertSameAs(log);
  }

  private void assertSameAs(MemoryLog log) {
    Standings standings = new Standings(database.jdbi(), clockOf(log));
    List<Address> parties =
        Stream.concat(MemoryLog.PARTIES.stream(), MemoryLog.SPARES.stream())
            .map(SigningKey::address)
            .toList();
    for (Address party : parties) {
      for (FeedName feed : RandomLog.FEEDS) {
        StreamKey key = new StreamKey(feed, party);
        assertThat(standings.stream(key).map(Standings.Standing::state))
            .isEqualTo(log.state().stream(key));
        assertThat(standings.stream(key).map(Standings.Standing::next)).isEqualTo(log.next(key));
      }
    }
    Statements statements = new Statements(database.jdbi());
    long middle = log.entries().get(log.entries().size() / 2).time();
    for (BillingPeriod period :
        List.of(
            new BillingPeriod(null, null),
            new BillingPeriod(null, middle),
            new BillingPeriod(middle, null))) {
      assertThat(statements.page(null, period, ALL).items())
          .isNotEmpty()
          .isEqualTo(statements(log, period, null));
      for (Address party : parties) {
        assertThat(statements.page(party, period, ALL).items())
            .isEqualTo(statements(log, period, party));
      }
    }
  }

  private static List<BillingStatement> statements(
      MemoryLog log, BillingPeriod period, Address only) {
    Charges charges = new Charges(period, only);
    log.entries().forEach(charges::add);
    return charges.statements();
  }

  @Test
  void anEntryThatNeedsVersionTwoUpgradesALogWithNoDeliveryUnlessItIsRefused() {
    MemoryLog log = new MemoryLog();
    log.createFeed(SHIPS);
    RecordId dataset = log.publish(SHIPS);
    try (Ledger ledger = open(log)) {
      assertThatThrownBy(() -> ledger.append(new Withdrawal(SHIPS, new RecordId(1), null)))
          .hasMessageContaining("not a preparation");
      assertThat(ledger.version()).isEqualTo(new LogVersion(1, null, 2));

      Appended withdrawn = ledger.append(new Withdrawal(SHIPS, dataset, null));

      assertThat(withdrawn.upgrade()).isEqualTo(new RecordId(3));
      assertThat(withdrawn.receipt().id()).isEqualTo(new RecordId(4));
      assertThat(ledger.version()).isEqualTo(new LogVersion(2, withdrawn.upgrade(), 2));
    }
  }

  @Test
  void aLogInUseIsUpgradedOnlyWhenItsProviderSaysSo() {
    MemoryLog log = new MemoryLog();
    log.createFeed(SHIPS);
    StreamKey stream = new StreamKey(SHIPS, MemoryLog.ALICE.address());
    log.terms(stream, 1000, Early.HOLD);
    log.deliver(stream);
    try (Ledger ledger = open(log)) {
      assertThatThrownBy(() -> ledger.append(new KeyEpoch(stream)))
          .hasMessageContaining("attestream upgrade");
      assertThat(ledger.checkpoint()).isEqualTo(log.checkpoint(log.entries().size()));

      RecordId upgrade = ledger.append(new Upgrade(2)).receipt().id();

      assertThat(ledger.append(new Upgrade(2)).receipt().id()).isEqualTo(upgrade);
      assertThat(ledger.append(new KeyEpoch(stream)).upgrade()).isNull();
    }
  }

  /** The first release's statements: it states no version, and writes no epoch. */
  @Test
  void aServerOfVersionOneWritesUntilTheUpgradeAndNoLonger() {
    List<String> writes =
        List.of(
            "UPDATE head SET size = size + 1",
            "INSERT INTO offers (consumer, feed, preparation, payload_hash, sealed_hash, size,"
                + " seal_key, created) VALUES ('a', 'ships', 1, '', '', 1, '', 0)");
    Consumer<String> tryOut =
        write ->
            database
                .jdbi()
                .useTransaction(
                    sql -> {
                      sql.execute(write);
                      sql.rollback();
                    });
    try (Ledger ledger = open(new MemoryLog())) {
      writes.forEach(tryOut);
      ledger.append(new Upgrade(2));
    }

    for (String write : writes) {
      assertThatThrownBy(() -> tryOut.accept(write)).hasMessageContaining("too old for the log");
    }
  }

  @Test
  void thisServerRefusesToWriteToALogOfALaterVersion() {
    try (Ledger ledger = open(new MemoryLog())) {
      Jdbi.create(urls.superuserUrl())
          .useHandle(
              sql ->
                  sql.createScript(
                          "ALTER TABLE head DISABLE TRIGGER ALL; UPDATE head SET version = 3")
                      .execute());

      assertThatThrownBy(() -> ledger.append(new Feed(SHIPS, Json.object())))
          .hasMessageContaining("update the server");
      assertThatThrownBy(ledger::requireWritable).hasMessageContaining("update the server");
    }
  }
}
