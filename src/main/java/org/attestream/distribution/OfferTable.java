package org.attestream.distribution;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.attestream.ledger.Standings;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.record.SealKey;
import org.attestream.record.StreamKey;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.attestream.rules.StreamState;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.result.RowView;
import org.jspecify.annotations.Nullable;

/**
 * Each stream's newest offer, with the key that stays secret until the consumer has signed.
 *
 * <p>Finding an offer renews it, so one that a consent has just found is days from expiring. Its
 * age is by the database's clock, which all servers share.
 */
final class OfferTable {
  record Row(
      StreamKey stream,
      RecordId preparation,
      Hash payloadHash,
      Hash sealedHash,
      long size,
      SealKey key,
      @Nullable RecordId keyEpoch) {
    /** Whether the copy is marked with the key that the stream has now. */
    boolean hasKeyOf(StreamState state) {
      return epoch().equals(state.epoch());
    }

    RecordId epoch() {
      return Objects.requireNonNullElse(keyEpoch, StreamState.FIRST_EPOCH);
    }

    /** Whether it is the offer that the stream needs now. */
    boolean fits(Standings.Standing standing) {
      return preparation.equals(standing.next()) && hasKeyOf(standing.state());
    }
  }

  /** What came of replacing a stream's offer. */
  enum Replaced {
    /** The stream's offer is no longer the one that was to be replaced. */
    NO,
    /** The old offer's dataset was delivered, so its file may be a delivery's. */
    DELIVERED,
    UNDELIVERED
  }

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
  Optional<Row> expireOne(Duration unusedFor) {
    return first(
        "DELETE FROM offers WHERE (consumer, feed) = (SELECT consumer, feed FROM offers o WHERE"
            + " created < "
            + NOW
            + " - ? AND NOT EXISTS (SELECT FROM records r WHERE r.kind = 'delivery' AND r.link ="
            + " o.preparation AND r.holder = o.consumer) LIMIT 1 FOR UPDATE SKIP LOCKED) RETURNING"
            + " *",
        unusedFor.toMillis());
  }

  /** Unlike {@link #of}, this does not renew it. */
  boolean has(StreamKey stream, RecordId dataset) {
    return first(
            "SELECT * FROM offers WHERE consumer = ? AND feed = ? AND preparation = ?",
            stream.consumer(),
            stream.feed(),
            dataset)
        .isPresent();
  }

  /** The offers after this stream's, or the first ones, without renewing them. */
  List<Row> page(@Nullable StreamKey after, int limit) {
    return jdbi.withHandle(
        sql ->
            sql.select(
                    "SELECT * FROM offers WHERE (consumer, feed) > (?, ?) ORDER BY consumer, feed"
                        + " LIMIT ?",
                    after == null ? new byte[0] : after.consumer().bytes(),
                    after == null ? "" : after.feed().value(),
                    limit)
                .map(row -> read(row))
                .list());
  }

  /** Removes the offer, unless another has taken its place. */
  void remove(Row offer) {
    jdbi.useHandle(
        sql ->
            sql.execute(
                "DELETE FROM offers WHERE consumer = ? AND feed = ? AND seal_key = ?",
                offer.stream.consumer(),
                offer.stream.feed(),
                offer.key.bytes()));
  }

  /** The size of the offers between these sizes that wait for their consents. */
  long openBytes(long above, long upTo) {
    return jdbi.withHandle(
        sql ->
            sql.select(
                    """
                    SELECT coalesce(sum(size), 0) FROM offers o WHERE size > ? AND size <= ?
                      AND NOT EXISTS (SELECT FROM records WHERE link = o.preparation AND holder = o.consumer AND kind = 'delivery' OFFSET 0)
                      AND NOT EXISTS (SELECT FROM records WHERE subject = o.preparation AND kind = 'withdrawal' OFFSET 0)\
                    """,
                    above,
                    upTo)
                .mapTo(Long.class)
                .one());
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
        row.getColumn("seal_key", SealKey.class),
        row.getColumn("key_epoch", RecordId.class));
  }

  /** Puts the offer in the place of {@code old}, or of none if that is null. */
  Replaced replace(@Nullable Row old, Row offer) {
    return jdbi.withHandle(
        sql ->
            sql.createQuery(
                    """
                    INSERT INTO offers (consumer, feed, preparation, payload_hash, sealed_hash, size, seal_key, created, key_epoch)
                    VALUES (:consumer, :feed, :preparation, :payload, :sealed, :size, :key, %s, :epoch)
                    ON CONFLICT (consumer, feed) DO UPDATE SET
                      preparation = excluded.preparation, payload_hash = excluded.payload_hash,
                      sealed_hash = excluded.sealed_hash, size = excluded.size,
                      seal_key = excluded.seal_key, created = excluded.created, key_epoch = excluded.key_epoch
                    WHERE offers.seal_key = :oldKey
                    RETURNING EXISTS (SELECT FROM records WHERE link = :old AND holder = :consumer AND kind = 'delivery')\
                    """
                        .formatted(NOW))
                .bind("consumer", offer.stream.consumer())
                .bind("feed", offer.stream.feed())
                .bind("preparation", offer.preparation)
                .bind("payload", offer.payloadHash)
                .bind("sealed", offer.sealedHash)
                .bind("size", offer.size)
                .bind("key", offer.key.bytes())
                .bindByType("epoch", offer.keyEpoch, RecordId.class)
                .bind("oldKey", old == null ? new byte[0] : old.key.bytes())
                .bind("old", old == null ? -1 : old.preparation.value())
                .mapTo(Boolean.class)
                .findOne()
                .map(delivered -> delivered ? Replaced.DELIVERED : Replaced.UNDELIVERED)
                .orElse(Replaced.NO));
  }

  static Refusal unknown(Address consumer, Hash sealedHash) {
    return new Refusal(
        Code.UNKNOWN_OFFER,
        consumer
            + " has no offer with sealed hash "
            + sealedHash
            + "; an offer is for its own consumer alone, so ask for yours");
  }
}
