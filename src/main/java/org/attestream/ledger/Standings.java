package org.attestream.ledger;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.attestream.api.FeedSummary;
import org.attestream.api.Page;
import org.attestream.api.StreamSummary;
import org.attestream.api.Usage;
import org.attestream.record.Address;
import org.attestream.record.Entry;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.rules.FeedState;
import org.attestream.rules.Gate;
import org.attestream.rules.StreamState;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.result.RowView;
import org.jspecify.annotations.Nullable;

/** How the feeds and streams stand now, and what became of each delivery. Thread-safe. */
public final class Standings {
  private static final String STREAMS =
      """
      SELECT s.*, (SELECT upgrade FROM head) AS upgrade, (
        SELECT id FROM records p WHERE feed = s.feed AND kind = 'preparation' AND id > s.after_dataset
          AND NOT EXISTS (SELECT FROM records WHERE subject = p.id AND kind = 'withdrawal' OFFSET 0)
          AND (id > s.reached OR NOT EXISTS (
            SELECT FROM records WHERE link = p.id AND kind = 'delivery' AND holder = ANY (addresses_of(s.consumer))
            OFFSET 0))
        ORDER BY id LIMIT 1) AS next
      FROM streams s\
      """;

  private final Jdbi jdbi;
  private final Clock clock;

  /**
   * A stream's state, and the dataset that it gets next, if one is published.
   *
   * @param upgrade the entry that took the log to version 2
   */
  public record Standing(StreamState state, @Nullable RecordId next, @Nullable RecordId upgrade) {
    public Standing(StreamState state, @Nullable RecordId next) {
      this(state, next, null);
    }
  }

  public Standings(Jdbi jdbi, Clock clock) {
    this.jdbi = jdbi;
    this.clock = clock;
  }

  private static Standing standing(RowView row) {
    return new Standing(
        row.getRow(StreamState.class),
        row.getColumn("next", RecordId.class),
        row.getColumn("upgrade", RecordId.class));
  }

  public Optional<Standing> stream(StreamKey key) {
    return jdbi.withHandle(
        sql ->
            sql.select(STREAMS + " WHERE feed = ? AND consumer = ?", key.feed(), key.consumer())
                .map(row -> standing(row))
                .findOne());
  }

  public Page<FeedSummary> feeds(Paging paging) {
    String after = paging.after() == null ? "" : new FeedName(paging.after()).value();
    List<FeedSummary> rows =
        jdbi.withHandle(
            sql ->
                sql.select(
                        """
                        SELECT f.*, (SELECT bytes FROM entries WHERE id = greatest(
                          f.created, (SELECT max(id + 0) FROM records WHERE feed = f.name AND kind = 'feed-mark'))) AS bytes
                        FROM feeds f WHERE name > ? ORDER BY name LIMIT ?\
                        """,
                        after,
                        paging.rows())
                    .map(
                        row -> {
                          FeedState feed = row.getRow(FeedState.class);
                          return new FeedSummary(
                              feed.name(),
                              feed.created(),
                              Feed.of(row.getColumn("bytes", Entry.class).body()).mark(),
                              feed.newest());
                        })
                    .list());
    return Page.of(rows, paging.limit(), FeedSummary::feed);
  }

  /** By feed, then by consumer. A null filter matches all. */
  public Page<StreamSummary> streams(
      @Nullable FeedName feed, @Nullable Address consumer, Paging paging) {
    Where where =
        StreamCursor.after(
            paging,
            new Where()
                .and("feed = :feed", "feed", feed)
                .and("consumer = :consumer", "consumer", consumer));
    long now = clock.millis();
    List<StreamSummary> rows =
        jdbi.withHandle(
            sql ->
                where
                    .query(sql, STREAMS + " WHERE true <and> ORDER BY feed, consumer LIMIT :rows")
                    .bind("rows", paging.rows())
                    .map(row -> summary(standing(row), now))
                    .list());
    return Page.of(
        rows, paging.limit(), stream -> new StreamCursor(stream.feed(), stream.consumer()));
  }

  private static StreamSummary summary(Standing standing, long now) {
    StreamState state = standing.state;
    String gate = Gate.decision(state, now);
    return new StreamSummary(
        state.key().feed(),
        state.key().consumer(),
        state.status(),
        state.terms(),
        state.window(),
        state.early(),
        state.lastDelivery(),
        state.owed(),
        standing.next,
        gate);
  }

  /** The deliveries, oldest first, each with its reports. A null filter matches all. */
  public Page<Usage> usage(@Nullable FeedName feed, @Nullable Address consumer, Paging paging) {
    long now = clock.millis();
    List<Usage> rows =
        jdbi.withHandle(
            sql ->
                new Where()
                    .and("feed = :feed", "feed", feed)
                    .andParty(sql, "holder = :party", consumer)
                    .query(
                        sql,
                        """
                        SELECT d.*,
                          ARRAY(SELECT derivative FROM uses WHERE delivery = d.id ORDER BY derivative LIMIT 100) AS reports,
                          EXISTS (SELECT FROM records WHERE subject = d.link AND kind = 'withdrawal' OFFSET 0) AS withdrawn,
                          (SELECT time FROM records
                           WHERE id = (SELECT min(derivative) FROM uses WHERE delivery = d.id)) AS first_report
                        FROM records d WHERE kind = 'delivery' AND id > :after <and> ORDER BY id LIMIT :rows\
                        """)
                    .bind("after", paging.afterId(-1))
                    .bind("rows", paging.rows())
                    .map(row -> usage(row, now))
                    .list());
    return Page.of(rows, paging.limit(), Usage::delivery);
  }

  private static Usage usage(RowView row, long now) {
    long deadline = row.getColumn("deadline", Long.class);
    return new Usage(
        row.getColumn("id", RecordId.class),
        row.getColumn("feed", FeedName.class),
        row.getColumn("holder", Address.class),
        row.getColumn("link", RecordId.class),
        row.getColumn("time", Long.class),
        deadline,
        Usage.Status.of(
            row.getColumn("first_report", Long.class),
            deadline,
            now,
            row.getColumn("withdrawn", Boolean.class)),
        row.getColumn("reports", Columns.IDS));
  }
}
