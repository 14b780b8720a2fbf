package org.attestream.ledger;

import java.time.Clock;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.attestream.api.Overview;
import org.attestream.api.Overview.Standing;
import org.attestream.api.Overview.StreamCounts;
import org.attestream.api.Overview.StreamStanding;
import org.attestream.api.Page;
import org.attestream.ledger.internal.StoredState;
import org.attestream.record.FeedName;
import org.attestream.record.Malformed;
import org.attestream.record.RecordId;
import org.attestream.rules.Rules;
import org.attestream.rules.StreamState;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.Query;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;
import org.jspecify.annotations.Nullable;

/**
 * Reads the streams' part of an {@link Overview} from one snapshot. It scans the streams, and
 * reaches the log only by key, so its cost does not follow the log's size. Thread-safe.
 */
public final class Overviews {
  private static final int LISTED = 5;

  /** {@link Standing#of}, for counting and filtering. A test holds the two together. */
  private static final String STANDING =
      """
      CASE WHEN status <> 'open' THEN status WHEN :now >= until_ms THEN 'ended' WHEN owed IS NULL THEN 'clear'
           WHEN :now > deadline THEN 'overdue' ELSE 'waiting' END\
      """;

  private final Jdbi jdbi;
  private final Clock clock;

  /**
   * What to show; a null matches all. Counts and lists heed the feed alone.
   *
   * @param through the newest dataset to show, instead of the feed's newest
   */
  public record Filter(
      @Nullable FeedName feed,
      @Nullable AddressRange consumers,
      @Nullable Standing standing,
      @Nullable RecordId through) {
    public Filter {
      if (through != null && feed == null) {
        throw new Malformed("through names a dataset of one feed, so give feed too");
      }
    }
  }

  public Overviews(Jdbi jdbi, Clock clock) {
    this.jdbi = jdbi;
    this.clock = clock;
  }

  /** In the words of the given protocol version. */
  public Overview read(Filter filter, Paging paging, Overview.AnchorStatus anchoring, int version) {
    Overview overview = snapshot(filter, paging, anchoring);
    return version > 1 ? overview : overview.inVersionOne();
  }

  private Overview snapshot(Filter filter, Paging paging, Overview.AnchorStatus anchoring) {
    return jdbi.inTransaction(
        TransactionIsolationLevel.REPEATABLE_READ,
        sql -> {
          long now = clock.millis();
          FeedName feed = filter.feed;
          if (feed != null) {
            Rules.feed(new StoredState(sql), feed);
          }
          Page<StreamStanding> page = page(sql, filter, paging, now);
          List<Overview.Grid> grids = new ArrayList<>();
          page.items().stream()
              .collect(
                  Collectors.groupingBy(
                      StreamStanding::feed, LinkedHashMap::new, Collectors.toList()))
              .forEach(
                  (name, streams) ->
                      grids.add(Grids.read(sql, name, filter.through, streams, now)));
          return new Overview(
              now,
              counts(sql, feed, now),
              first(sql, feed, now, STANDING + " = 'waiting'", "deadline"),
              first(
                  sql,
                  feed,
                  now,
                  STANDING + " IN ('suspended', 'overdue')",
                  "status DESC, changed DESC"),
              grids,
              page.next(),
              anchoring);
        });
  }

  private static Where on(@Nullable FeedName feed) {
    return new Where().and("feed = :feed", "feed", feed);
  }

  private static Page<StreamStanding> page(Handle sql, Filter filter, Paging paging, long now) {
    Where where = on(filter.feed);
    if (filter.consumers != null) {
      where
          .and("consumer >= :first", "first", filter.consumers.first())
          .and("consumer <= :last", "last", filter.consumers.last());
    }
    if (filter.standing != null) {
      where.and(STANDING + " = :standing", "standing", filter.standing.toString());
    }
    Query query =
        StreamCursor.after(paging, where)
            .query(
                sql, "SELECT * FROM streams WHERE true <and> ORDER BY feed, consumer LIMIT :rows")
            .bind("rows", paging.rows());
    return Page.of(
        streams(query, now),
        paging.limit(),
        stream -> new StreamCursor(stream.feed(), stream.consumer()));
  }

  private static List<StreamStanding> first(
      Handle sql, @Nullable FeedName feed, long now, String condition, String order) {
    String query =
        "SELECT * FROM streams WHERE (%s) <and> ORDER BY %s, feed, consumer LIMIT %s"
            .formatted(condition, order, LISTED);
    return streams(on(feed).query(sql, query), now);
  }

  private static List<StreamStanding> streams(Query query, long now) {
    return query
        .bind("now", now)
        .mapTo(StreamState.class)
        .map(state -> StreamStanding.of(state, now))
        .list();
  }

  private static StreamCounts counts(Handle sql, @Nullable FeedName feed, long now) {
    Map<Standing, Long> counts = new EnumMap<>(Standing.class);
    on(feed)
        .query(sql, "SELECT " + STANDING + ", count(*) FROM streams WHERE true <and> GROUP BY 1")
        .bind("now", now)
        .map(row -> Map.entry(row.getColumn(1, Standing.class), row.getColumn(2, Long.class)))
        .forEach(count -> counts.put(count.getKey(), count.getValue()));
    return new StreamCounts(
        counts.getOrDefault(Standing.CLEAR, 0L),
        counts.getOrDefault(Standing.WAITING, 0L),
        counts.getOrDefault(Standing.OVERDUE, 0L),
        counts.getOrDefault(Standing.SUSPENDED, 0L),
        counts.getOrDefault(Standing.CLOSED, 0L),
        counts.getOrDefault(Standing.ENDED, 0L));
  }
}
