package org.attestream.ledger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import org.attestream.MovableClock;
import org.attestream.TestDatabase;
import org.attestream.merkle.BadProof;
import org.attestream.record.Body;
import org.attestream.record.Closure;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.LogSigner;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The ledger on real PostgreSQL. */
class LedgerIT {
  private final TestDatabase urls = TestDatabase.migrated();
  private final Database database = Database.open(urls.ownerUrl(), urls.serverUrl());
  private final Identity identity =
      new Identity(SigningKey.random(), new LogSigner("example.com/log", new byte[32]));
  private final MovableClock clock = new MovableClock();
  private final Ledger ledger = Ledger.open(database.jdbi(), identity, clock);

  @AfterEach
  void close() {
    ledger.close();
    database.close();
  }

  private static Body feed(String name) {
    return new Feed(new FeedName(name), Json.object().put("type", "opaque"));
  }

  private void asSuperuser(String sql) {
    Jdbi.create(urls.superuserUrl())
        .useHandle(
            handle ->
                handle
                    .createScript(
                        "ALTER TABLE entries DISABLE TRIGGER ALL; ALTER TABLE tree_nodes DISABLE"
                            + " TRIGGER ALL; ALTER TABLE head DISABLE TRIGGER ALL; "
                            + sql)
                    .execute());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE entries SET bytes = ''",
        "DELETE FROM entries",
        "TRUNCATE entries",
        "UPDATE tree_nodes SET hashes = ''",
        "DELETE FROM tree_nodes",
        "TRUNCATE tree_nodes",
        "DELETE FROM head",
        "TRUNCATE head"
      })
  void theLogRefusesChangeByPrivilegeAndByTrigger(String change) {
    assertThatThrownBy(() -> database.jdbi().useHandle(sql -> sql.execute(change)))
        .hasMessageContaining("permission denied");
    for (String url : List.of(urls.ownerUrl(), urls.superuserUrl())) {
      assertThatThrownBy(() -> Jdbi.create(url).useHandle(sql -> sql.execute(change)))
          .hasMessageContaining("append-only");
    }
  }

  @Test
  void theHeadCannotBeTurnedBack() {
    assertThatThrownBy(
            () -> database.jdbi().useHandle(sql -> sql.execute("UPDATE head SET size = 0")))
        .hasMessageContaining("append-only");
  }

  @Test
  void twoLedgersWithSkewedClocksWriteOneChain() throws BadProof {
    MovableClock behind = new MovableClock();
    behind.advance(Duration.ofHours(-1));
    try (Ledger second = Ledger.open(database.jdbi(), identity, behind)) {
      Entry previous = ledger.entry(new RecordId(0));
      for (int i = 0; i < 40; i++) {
        Receipt receipt = (i % 3 == 0 ? second : ledger).append(feed("f" + i)).receipt();
        receipt.proof().check(receipt.entry().leafHash());
        assertThat(receipt.entry().prev()).isEqualTo(previous.leafHash());
        assertThat(receipt.entry().time()).isGreaterThanOrEqualTo(previous.time());
        assertThat(ledger.receipt(receipt.id())).isEqualTo(receipt);
        previous = receipt.entry();
      }
    }
  }

  @Test
  void otherKeysCannotContinueTheLog() {
    Identity stranger = new Identity(SigningKey.random(), identity.log());
    assertThatThrownBy(() -> Ledger.open(database.jdbi(), stranger, clock))
        .hasMessageContaining("these keys did not write");
  }

  @Test
  void aDatabaseThatWasRolledBackGetsNoNewEntry() {
    Hash root = ledger.checkpoint().head().root();
    ledger.append(feed("a"));
    asSuperuser(
        "DELETE FROM entries WHERE id = 1; DELETE FROM tree_nodes WHERE id = 1; DELETE FROM records"
            + " WHERE id = 1; UPDATE head SET size = 1, root = decode('"
            + root.toString().substring(2)
            + "', 'hex')");
    assertThatThrownBy(() -> ledger.append(feed("b")))
        .hasMessageContaining("a checkpoint of 2 was signed");
  }

  @Test
  void aRootThatTheLogNeverHadIsNotSigned() {
    ledger.append(feed("a"));
    asSuperuser("UPDATE head SET root = sha256('x')");
    assertThatThrownBy(ledger::checkpoint).hasMessageContaining("does not extend");
  }

  @Test
  void anEditedEntryGetsNoReceipt() {
    RecordId id = ledger.append(feed("abc")).receipt().id();
    asSuperuser(
        "UPDATE entries SET bytes = convert_to(replace(convert_from(bytes, 'UTF8'), '\"abc\"',"
            + " '\"abd\"'), 'UTF8')");
    assertThatThrownBy(() -> ledger.receipt(id)).hasMessageContaining("is not in the stored tree");
  }

  @Test
  void whatALedgerRemembersGivesWayToAnotherServersWrites() {
    StreamKey stream = new StreamKey(new FeedName("ships"), SigningKey.random().address());
    Terms terms = new Terms(stream, Duration.ofHours(1), Early.HOLD, null, null);
    try (Ledger second = Ledger.open(database.jdbi(), identity, clock)) {
      assertThatThrownBy(() -> ledger.append(terms)).hasMessageContaining("no feed");
      second.append(feed("ships"));
      ledger.append(terms);
      second.append(new Closure(stream));
      assertThatThrownBy(() -> ledger.append(new Suspension(stream, null)))
          .hasMessageContaining("is closed");
    }
  }

  @Test
  void aBatchThatFailedLeavesNothingInMemory() {
    asSuperuser("ALTER TABLE feeds ADD CONSTRAINT broken CHECK (name <> 'ships')");
    assertThatThrownBy(() -> ledger.append(feed("ships"))).hasMessageContaining("no receipt");
    asSuperuser("ALTER TABLE feeds DROP CONSTRAINT broken");
    assertThat(ledger.append(feed("ships")).created()).isTrue();
  }
}
