package org.attestream.distribution;

import java.util.Optional;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Jdbi;

/** How far each large offer is, or why it failed, for whichever server its consumer asks. */
final class ProgressTable {
  /** An older failure was nobody's answer, and may be over. */
  private static final String RECENT = "updated > now() - interval '1 minute'";

  private static final String STREAM = "consumer = ? AND feed = ?";

  private final Jdbi jdbi;

  ProgressTable(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  /**
   * Notes that the offer is wanted, and returns how many bytes are done.
   *
   * @throws Refusal once, if making it has just failed
   */
  long want(StreamKey stream, RecordId dataset, long total) {
    return jdbi.withHandle(
        sql -> {
          Optional<Refusal> failure =
              sql.select(
                      "DELETE FROM offer_progress WHERE "
                          + STREAM
                          + " AND (code IS NOT NULL OR preparation <> ?) RETURNING *, "
                          + RECENT
                          + " AS recent",
                      stream.consumer(),
                      stream.feed(),
                      dataset)
                  .map(
                      row ->
                          row.getColumn("recent", Boolean.class)
                                  && dataset.equals(row.getColumn("preparation", RecordId.class))
                              ? Optional.of(
                                  new Refusal(
                                      Code.valueOf(row.getColumn("code", String.class)),
                                      row.getColumn("detail", String.class)))
                              : Optional.<Refusal>empty())
                  .findOne()
                  .flatMap(found -> found);
          if (failure.isPresent()) {
            throw failure.get();
          }
          return sql.select(
                  """
                  INSERT INTO offer_progress (consumer, feed, preparation, total, wanted) VALUES (?, ?, ?, ?, true)
                  ON CONFLICT (consumer, feed) DO UPDATE SET wanted = true RETURNING done\
                  """,
                  stream.consumer(),
                  stream.feed(),
                  dataset,
                  total)
              .mapTo(Long.class)
              .one();
        });
  }

  boolean isWanted(StreamKey stream, RecordId dataset) {
    return jdbi.withHandle(
        sql ->
            sql.select(
                    "SELECT EXISTS (SELECT FROM offer_progress WHERE "
                        + STREAM
                        + " AND preparation = ? AND code IS NULL)",
                    stream.consumer(),
                    stream.feed(),
                    dataset)
                .mapTo(Boolean.class)
                .one());
  }

  long queued() {
    return jdbi.withHandle(
        sql ->
            sql.select(
                    "SELECT count(*) FROM scheduled_tasks WHERE task_name = ?",
                    OfferQueue.MAKE_OFFER)
                .mapTo(Long.class)
                .one());
  }

  /** The size of all offers that are under way. */
  long bytesUnderWay() {
    return jdbi.withHandle(
        sql ->
            sql.select(
                    "SELECT coalesce(sum(total), 0) FROM offer_progress WHERE code IS NULL AND "
                        + RECENT)
                .mapTo(Long.class)
                .one());
  }

  void advance(StreamKey stream, RecordId dataset, long done, long total) {
    jdbi.useHandle(
        sql ->
            sql.execute(
                """
                INSERT INTO offer_progress (consumer, feed, preparation, done, total) VALUES (?, ?, ?, ?, ?)
                ON CONFLICT (consumer, feed) DO UPDATE SET preparation = excluded.preparation, done = excluded.done,
                  total = excluded.total, code = NULL, detail = NULL, updated = now()\
                """,
                stream.consumer(),
                stream.feed(),
                dataset,
                Math.min(done, total),
                total));
  }

  /** A failure that nobody waited for is forgotten, so that the first request tries afresh. */
  void fail(StreamKey stream, Refusal cause) {
    jdbi.useHandle(
        sql -> {
          sql.execute(
              "DELETE FROM offer_progress WHERE NOT wanted AND " + STREAM,
              stream.consumer(),
              stream.feed());
          sql.execute(
              "UPDATE offer_progress SET code = ?, detail = ?, updated = now() WHERE " + STREAM,
              cause.code().name(),
              cause.getMessage(),
              stream.consumer(),
              stream.feed());
        });
  }

  void finish(StreamKey stream) {
    jdbi.useHandle(
        sql ->
            sql.execute(
                "DELETE FROM offer_progress WHERE " + STREAM, stream.consumer(), stream.feed()));
  }
}
