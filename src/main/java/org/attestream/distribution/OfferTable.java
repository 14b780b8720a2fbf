package org.attestream.distribution;

import java.time.Duration;
import java.util.Optional;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.record.SealKey;
import org.attestream.record.StreamKey;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.result.RowView;

/**
 * Each stream's newest offer, with the key that stays secret until the consumer has signed.
 *
 * <p>Finding an offer renews it, so one that a consent has just found is days from being withdrawn.
 * Its age is by the database's clock, which all servers share.
 */
final class OfferTable {
  record Row(
      StreamKey stream,
      RecordId preparation,
      Hash payloadHash,
      Hash sealedHash,
      long size,
      SealKey key) {}

  private static final String NOW = "(extract(epoch FROM now()) * 1000)::bigint";

  /** Younger offers are not renewed, which spares most deliveries a write. */
  private static final long RENEW_AFTER_MILLIS = Duration.ofHours(1).toMillis();

  private final Jdbi jdbi;

  OfferTable(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  Optional<Row> of(StreamKey stream) {
    return find("consumer = ? AND feed = ?", stream.consumer(), stream.feed());
  }

  Optional<Row> bySealedHash(Address consumer, Hash sealedHash) {
    return find("consumer = ? AND sealed_hash = ?", consumer, sealedHash);
  }

  private Optional<Row> find(String condition, Object... arguments) {
    record Found(Row row, long age) {}
    Optional<Found> found =
        jdbi.withHandle(
            sql ->
                sql.select(
                        "SELECT *, " + NOW + " - created AS age FROM offers WHERE " + condition,
                        arguments)
                    .map(row -> new Found(read(row), row.getColumn("age", Long.class)))
                    .findFirst());
    return found.isPresent() && found.get().age > RENEW_AFTER_MILLIS
        ? first(
            "UPDATE offers SET created = " + NOW + " WHERE " + condition + " RETURNING *",
            arguments)
        : found.map(Found::row);
  }

  /** Removes an offer that was neither delivered nor used for that long, and returns it. */
  Optional<Row> withdrawOne(Duration unusedFor) {
    return first(
        "DELETE FROM offers WHERE (consumer, feed) = (SELECT consumer, feed FROM offers o WHERE"
            + " created < "
            + NOW
            + " - ? AND NOT EXISTS (SELECT FROM records r WHERE r.kind = 'delivery' AND r.link ="
            + " o.preparation AND r.holder = o.consumer) LIMIT 1 FOR UPDATE SKIP LOCKED) RETURNING"
            + " *",
        unusedFor.toMillis());
  }

  private Optional<Row> first(String query, Object... arguments) {
    return jdbi.withHandle(sql -> sql.select(query, arguments).map(row -> read(row)).findFirst());
  }

  private static Row read(RowView row) {
    return new Row(
        new StreamKey(
            row.getColumn("feed", FeedName.class), row.getColumn("consumer", Address.class)),
        row.getColumn("preparation", RecordId.class),
        row.getColumn("payload_hash", Hash.class),
        row.getColumn("sealed_hash", Hash.class),
        row.getColumn("size", Long.class),
        row.getColumn("seal_key", SealKey.class));
  }

  /** Returns false if the stream has an offer of this dataset, or of a later one, already. */
  boolean put(Row offer) {
    return jdbi.withHandle(
            sql ->
                sql.execute(
                    """
                    INSERT INTO offers (consumer, feed, preparation, payload_hash, sealed_hash, size, seal_key, created)
                    VALUES (?, ?, ?, ?, ?, ?, ?, %s)
                    ON CONFLICT (consumer, feed) DO UPDATE SET
                      preparation = excluded.preparation, payload_hash = excluded.payload_hash,
                      sealed_hash = excluded.sealed_hash, size = excluded.size,
                      seal_key = excluded.seal_key, created = excluded.created
                    WHERE offers.preparation < excluded.preparation\
                    """
                        .formatted(NOW),
                    offer.stream.consumer(),
                    offer.stream.feed(),
                    offer.preparation,
                    offer.payloadHash,
                    offer.sealedHash,
                    offer.size,
                    offer.key.bytes()))
        == 1;
  }
}
