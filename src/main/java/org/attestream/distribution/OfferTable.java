package org.attestream.distribution;

import java.util.Optional;
import org.attestream.ledger.Columns;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.record.SealKey;
import org.attestream.record.StreamKey;
import org.jdbi.v3.core.Jdbi;

/** Each stream's newest offer, with the key that stays secret until the consumer has signed. */
final class OfferTable {
  record Row(
      StreamKey stream,
      RecordId preparation,
      Hash payloadHash,
      Hash sealedHash,
      long size,
      SealKey key) {}

  private final Jdbi jdbi;

  OfferTable(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  Optional<Row> of(StreamKey stream) {
    return find(
        "SELECT * FROM offers WHERE consumer = ? AND feed = ?", stream.consumer(), stream.feed());
  }

  Optional<Row> bySealedHash(Address consumer, Hash sealedHash) {
    return find(
        "SELECT * FROM offers WHERE consumer = ? AND sealed_hash = ?", consumer, sealedHash);
  }

  private Optional<Row> find(String query, Object... arguments) {
    return jdbi.withHandle(
        sql ->
            sql.select(query, arguments)
                .map(
                    (row, context) ->
                        new Row(
                            new StreamKey(
                                new FeedName(row.getString("feed")),
                                Columns.address(row, "consumer")),
                            Columns.id(row, "preparation"),
                            Columns.hash(row, "payload_hash"),
                            Columns.hash(row, "sealed_hash"),
                            row.getLong("size"),
                            new SealKey(row.getBytes("seal_key"))))
                .findFirst());
  }

  /** Returns false if the stream has an offer of this dataset, or of a later one, already. */
  boolean put(Row offer, long time) {
    return jdbi.withHandle(
            sql ->
                sql.execute(
                    """
                    INSERT INTO offers (consumer, feed, preparation, payload_hash, sealed_hash, size, seal_key, created)
                    VALUES (?, ?, ?, ?, ?, ?, ?, ?)
                    ON CONFLICT (consumer, feed) DO UPDATE SET
                      preparation = excluded.preparation, payload_hash = excluded.payload_hash,
                      sealed_hash = excluded.sealed_hash, size = excluded.size,
                      seal_key = excluded.seal_key, created = excluded.created
                    WHERE offers.preparation < excluded.preparation\
                    """,
                    offer.stream.consumer(),
                    offer.stream.feed(),
                    offer.preparation,
                    offer.payloadHash,
                    offer.sealedHash,
                    offer.size,
                    offer.key.bytes(),
                    time))
        == 1;
  }
}
