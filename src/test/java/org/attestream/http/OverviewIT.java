package org.attestream.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.attestream.TestServer;
import org.attestream.api.AnchorSummary;
import org.attestream.api.Anchoring;
import org.attestream.api.Headers;
import org.attestream.api.Overview;
import org.attestream.api.Usage;
import org.attestream.ledger.Database;
import org.attestream.ledger.Overviews;
import org.attestream.ledger.Paging;
import org.attestream.record.Address;
import org.attestream.record.Decline;
import org.attestream.record.Early;
import org.attestream.record.Handover;
import org.attestream.record.Move;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.Validity;
import org.attestream.rules.Code;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class OverviewIT {
  private static final Duration WINDOW = TestFeed.WINDOW;
  private static TestServer server;

  private final TestFeed feed = TestFeed.on(server);

  @BeforeAll
  static void start() {
    server = TestServer.start();
    server.clock().freezeAt(server.clock().millis());
    new Http(server.uri(), server.providerToken()).post("/v1/upgrade", "").ok();
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  private Overview overview(String query) {
    return feed.provider()
        .send("GET", "/v1/overview?feed=" + feed.name() + query, new byte[0], Headers.VERSION, "2")
        .as(Overview.class);
  }

  private Overview overviewInVersionOne() {
    return feed.provider().get("/v1/overview?feed=" + feed.name()).as(Overview.class);
  }

  private void endAt(Party party, long until) {
    String terms = "{\"window\":" + WINDOW.toMillis() + ",\"until\":" + until + "}";
    feed.provider()
        .send(
            "PUT",
            "/v1/feeds/" + feed.name() + "/streams/" + party.address(),
            terms.getBytes(UTF_8))
        .ok();
  }

  private static Validity validity(TestServer server) {
    return Validity.from(server.clock().millis(), Duration.ofMinutes(15));
  }

  static Decline decline(TestServer server, Party party, RecordId dataset) {
    return Decline.of(
        party.address(),
        party.http().get("/v1/records/" + dataset).receipt().entry(),
        validity(server),
        Nonce.random());
  }

  /** The request for a move that the old key does not sign. */
  static JsonNode move(TestServer server, Party former, Party heir) {
    Handover handover =
        new Handover(former.address(), heir.address(), validity(server), Nonce.random());
    return new Move(handover, heir.key().sign(handover.digest(heir.domain())), null).toRequest();
  }

  private Overview.GridRow row(Party party) {
    return overview("&consumer=" + party.address()).grids().get(0).rows().get(0);
  }

  private List<String> cells(Party party) {
    return row(party).cells().stream()
        .map(cell -> cell.status() + (cell.excused() ? " excused" : ""))
        .toList();
  }

  private static List<Address> consumers(Overview overview) {
    return overview.grids().stream()
        .flatMap(grid -> grid.rows().stream())
        .map(row -> row.stream().consumer())
        .toList();
  }

  @Test
  void aDeliveryWaitsThroughItsDeadlineAndIsMissedOneMillisecondLater() {
    Party party = feed.subscriber(Early.HOLD);
    feed.publish();
    RecordId delivery = party.fetch(feed.name());

    server.clock().advance(WINDOW);
    assertThat(cells(party)).containsExactly("waiting");
    assertThat(overview("").counts()).isEqualTo(new Overview.StreamCounts(0, 1, 0, 0, 0));
    assertThat(overview("").deadlines()).containsExactly(row(party).stream());
    assertThat(overview("").stopped()).isEmpty();

    server.clock().advance(Duration.ofMillis(1));
    assertThat(cells(party)).containsExactly("missed");
    assertThat(overview("").counts()).isEqualTo(new Overview.StreamCounts(0, 0, 1, 0, 0));
    assertThat(overview("").deadlines()).isEmpty();
    assertThat(overview("").stopped()).containsExactly(row(party).stream());

    party.report(null, delivery);
    assertThat(cells(party)).containsExactly("late");
    assertThat(row(party).stream().standing()).isEqualTo(Overview.Standing.OVERDUE);

    feed.change(party, "reinstatement").ok();
    assertThat(cells(party)).containsExactly("late excused");
  }

  @Test
  void aTimelyReportExcusesTheDeliveriesBeforeIt() {
    Party party = feed.subscriber(Early.ALLOW);
    feed.publish(3);
    party.fetch(feed.name());
    party.report(null, party.fetch(feed.name()));
    party.fetch(feed.name());
    server.clock().advance(WINDOW.plusMillis(1));
    assertThat(cells(party)).containsExactly("missed excused", "reported", "missed");
  }

  @Test
  void standingsAndCellsForetellWhatTheGateDoes() {
    Random random = new Random(7);
    Set<Overview.Standing> seen = EnumSet.noneOf(Overview.Standing.class);
    for (Early early : Early.values()) {
      Party party = feed.subscriber(early);
      List<RecordId> received = new ArrayList<>();
      feed.publish();
      for (int step = 0; step < 50; step++) {
        Overview.GridRow row = row(party);
        Overview.Standing standing = row.stream().standing();
        seen.add(standing);
        assertThat(consumers(overview("&standing=" + standing))).contains(party.address());
        Overview.GridCell oldestOwed =
            row.cells().stream()
                .filter(cell -> cell.status() != Usage.Status.REPORTED && !cell.excused())
                .findFirst()
                .orElse(null);
        Http.Reply answer = party.ask(feed.name());
        switch (standing) {
          case CLOSED -> answer.refused(Code.STREAM_CLOSED);
          case ENDED -> answer.refused(Code.STREAM_ENDED);
          case SUSPENDED -> answer.refused(Code.STREAM_SUSPENDED);
          case OVERDUE -> {
            assertThat(answer.refused(Code.WINDOW_MISSED).json().get("delivery").asLong())
                .isEqualTo(oldestOwed.delivery().value());
            assertThat(oldestOwed.status()).isIn(Usage.Status.MISSED, Usage.Status.LATE);
          }
          case WAITING -> {
            assertThat(oldestOwed.status()).isEqualTo(Usage.Status.WAITING);
            assertThat(answer.json().path("code").asText())
                .isEqualTo(early == Early.HOLD ? "report-owed" : "");
          }
          case CLEAR -> {
            assertThat(oldestOwed).isNull();
            answer.ok();
          }
        }
        if (answer.status() < 300) {
          received.add(party.fetch(feed.name()));
          feed.publish();
        }
        switch (random.nextInt(9)) {
          case 0, 1, 2, 3 -> server.clock().advance(WINDOW.multipliedBy(1 + random.nextInt(2)));
          case 4, 5 -> party.report(null, received.get(received.size() - 1));
          case 6 -> feed.change(party, "reinstatement");
          case 7 -> feed.change(party, "closure");
          default -> feed.terms(party, WINDOW, early);
        }
        if (step % 10 == 7) {
          endAt(party, server.clock().millis());
        }
        if (step % 5 == 4) {
          feed.terms(party, WINDOW, early);
          feed.change(party, "reinstatement");
          party = Party.signIn(server.uri(), server.trust(), party.key());
        }
      }
    }
    assertThat(seen).containsExactlyInAnyOrder(Overview.Standing.values());
  }

  @Test
  void aWithdrawnDatasetIsNeitherWaitingNorMissedEvenBehindAReportThatIsOwed() {
    Party party = feed.subscriber(Early.ALLOW);
    feed.publish();
    party.fetch(feed.name());
    RecordId mistake = feed.publish();
    party.fetch(feed.name());
    feed.provider().post("/v1/records/" + mistake + "/withdrawal", "").ok();

    assertThat(cells(party)).containsExactly("waiting", "withdrawn excused");
    server.clock().advance(WINDOW.plusMillis(1));
    assertThat(cells(party)).containsExactly("missed", "withdrawn excused");
    assertThat(overview("").grids().get(0).datasets())
        .extracting(column -> column.withdrawal() != null)
        .containsExactly(false, true);
    assertThat(overviewInVersionOne().grids().get(0).rows().get(0).cells())
        .extracting(Overview.GridCell::status)
        .containsExactly(Usage.Status.MISSED, Usage.Status.WAITING);
  }

  @Test
  void aStreamEndsAtItsEndDateAndLeavesTheDeadlines() {
    Party party = feed.subscriber(Early.HOLD);
    feed.publish();
    party.fetch(feed.name());
    endAt(party, server.clock().millis() + 1);
    assertThat(overview("").deadlines()).hasSize(1);

    server.clock().advance(Duration.ofMillis(1));

    assertThat(overview("").counts()).isEqualTo(new Overview.StreamCounts(0, 0, 0, 0, 0, 1));
    assertThat(overview("").deadlines()).isEmpty();
    Overview old = overviewInVersionOne();
    assertThat(old.counts()).isEqualTo(new Overview.StreamCounts(0, 0, 0, 0, 1));
    assertThat(old.grids().get(0).rows().get(0).stream().standing())
        .isEqualTo(Overview.Standing.CLOSED);
  }

  @Test
  void deliveriesAndSkipsFollowAConsumerThroughTwoMoves() {
    Party first = feed.subscriber(Early.ALLOW);
    Party other = feed.subscriber(Early.ALLOW);
    RecordId unwanted = feed.publish();
    RecordId skip = first.send(decline(server, first, unwanted)).id();
    feed.publish();
    first.fetch(feed.name());
    Party second = Party.signIn(server);
    feed.provider().post("/v1/moves", move(server, first, second)).ok();
    feed.publish();
    second.fetch(feed.name());
    Party third = Party.signIn(server);
    feed.provider().post("/v1/moves", move(server, second, third)).ok();

    assertThat(cells(third)).containsExactly("waiting", "waiting");
    assertThat(row(third).skips()).containsExactly(new Overview.GridSkip(unwanted, skip));
    assertThat(row(other).skips()).isEmpty();
    assertThat(row(first).movedTo()).isEqualTo(second.address());
    assertThat(cells(first)).isEmpty();
    assertThat(overview("").grids().get(0).rows())
        .containsExactlyInAnyOrder(row(first), row(second), row(third), row(other));
  }

  @Test
  void pagesReachEveryConsumerAndEveryDataset() {
    List<Address> all =
        Stream.generate(() -> feed.subscriber(Early.HOLD).address())
            .limit(3)
            .sorted(Comparator.comparing(Address::toString))
            .toList();
    assertThat(overview("").grids().get(0).datasets()).isEmpty();
    List<RecordId> datasets = Stream.generate(feed::publish).limit(13).toList();

    Overview first = overview("&limit=2");
    Overview second = overview("&limit=2&after=" + first.next());
    assertThat(consumers(first)).isEqualTo(all.subList(0, 2));
    assertThat(consumers(second)).isEqualTo(all.subList(2, 3));
    assertThat(second.next()).isNull();
    assertThat(
            consumers(
                overview(
                    "&consumer="
                        + all.get(1).toString().substring(2, 13).toUpperCase(Locale.ROOT))))
        .containsExactly(all.get(1));

    Overview.Grid newest = first.grids().get(0);
    Overview.Grid oldest = overview("&through=" + newest.older()).grids().get(0);
    assertThat(newest.datasets())
        .extracting(Overview.GridColumn::id)
        .isEqualTo(datasets.subList(1, 13));
    assertThat(oldest.datasets())
        .extracting(Overview.GridColumn::id)
        .containsExactly(datasets.get(0));
    assertThat(oldest.older()).isNull();
  }

  @Test
  void badFiltersAreRefused() {
    feed.subscriber(Early.HOLD);
    for (String query : List.of("consumer=alice", "standing=fine", "through=3", "after=x")) {
      feed.provider().get("/v1/overview?" + query).refused(Code.MALFORMED);
    }
    feed.provider().get("/v1/overview?feed=absent").refused(Code.UNKNOWN_FEED);
    RecordId foreign = TestFeed.on(server).publish();
    feed.provider()
        .get("/v1/overview?feed=" + feed.name() + "&through=" + foreign)
        .refused(Code.NOT_FOUND);
  }

  @Test
  void gasIsSharedAmongTheRecordsThatTheLastTwentyAnchorsAdded() {
    List<AnchorSummary> anchors = new ArrayList<>();
    for (int i = 0; i < 21; i++) {
      feed.publish();
      anchors.add(feed.provider().post("/v1/anchors", "").as(Anchoring.class).anchor());
    }
    feed.publish(2);
    Overview.AnchorStatus status = overview("").anchoring();
    assertThat(status.unanchored()).isEqualTo(2);
    assertThat(status.latest().size()).isEqualTo(status.size() - 2);
    assertThat(status.recentRecords()).isEqualTo(20);
    assertThat(status.recentGas())
        .isEqualTo(anchors.stream().skip(1).mapToLong(AnchorSummary::gasUsed).sum());
  }

  @Test
  void aLongLogAddsNothingToTheRowsRead() {
    Party party = feed.subscriber(Early.HOLD);
    feed.publish();
    party.report(null, party.fetch(feed.name()));
    try (Database database =
            Database.open(server.database().ownerUrl(), server.database().ownerUrl());
        Handle sql = database.jdbi().open()) {
      // Index rows alone, far past the head: this consumer's deliveries of other datasets.
      sql.execute(
          "INSERT INTO records (id, time, kind, feed, holder, link, deadline) SELECT n, 0,"
              + " 'delivery', ?, ?, n - 1, 0 FROM generate_series(1000000, 1020000) n",
          feed.name(),
          party.address());
      sql.execute("ANALYZE records");
      assertThat(recordsRead(database.jdbi())).isBetween(1L, 20L);
      sql.execute("DELETE FROM records WHERE id >= 1000000");
    }
  }

  private long recordsRead(Jdbi jdbi) {
    String count =
        "SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relname ="
            + " 'records'";
    return jdbi.inTransaction(
        TransactionIsolationLevel.REPEATABLE_READ,
        sql -> {
          long before = sql.select(count).mapTo(Long.class).one();
          new Overviews(jdbi, server.clock())
              .read(
                  new Overviews.Filter(feed.name(), null, null, null),
                  new Paging(null, 50),
                  overview("").anchoring(),
                  2);
          return sql.select(count).mapTo(Long.class).one() - before;
        });
  }
}
