package org.attestream.ledger;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.attestream.api.RecordSummary;
import org.attestream.record.Address;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.rules.Fact;
import org.attestream.rules.FeedState;
import org.attestream.rules.Owed;
import org.attestream.rules.StreamState;
import org.jspecify.annotations.Nullable;

/** Reads the protocol's values from a row. */
public final class Columns {
  private Columns() {}

  public static RecordId id(ResultSet row, String column) throws SQLException {
    return new RecordId(row.getLong(column));
  }

  public static @Nullable RecordId optionalId(ResultSet row, String column) throws SQLException {
    long value = row.getLong(column);
    return row.wasNull() ? null : new RecordId(value);
  }

  public static List<RecordId> ids(ResultSet row, String column) throws SQLException {
    java.sql.Array array = row.getArray(column);
    return array == null
        ? List.of()
        : Stream.of((Long[]) array.getArray()).map(RecordId::new).toList();
  }

  public static Address address(ResultSet row, String column) throws SQLException {
    return new Address(row.getBytes(column));
  }

  public static Hash hash(ResultSet row, String column) throws SQLException {
    return new Hash(row.getBytes(column));
  }

  static <T> @Nullable T optional(ResultSet row, String column, Function<byte[], T> value)
      throws SQLException {
    byte[] bytes = row.getBytes(column);
    return bytes == null ? null : value.apply(bytes);
  }

  static @Nullable FeedName optionalFeed(ResultSet row) throws SQLException {
    String name = row.getString("feed");
    return name == null ? null : new FeedName(name);
  }

  static FeedState feed(ResultSet row) throws SQLException {
    return new FeedState(
        new FeedName(row.getString("name")), id(row, "created"), optionalId(row, "newest"));
  }

  static StreamState stream(ResultSet row) throws SQLException {
    RecordId owed = optionalId(row, "owed");
    return new StreamState(
        new StreamKey(new FeedName(row.getString("feed")), address(row, "consumer")),
        StreamState.Status.valueOf(row.getString("status").toUpperCase(Locale.ROOT)),
        id(row, "changed"),
        id(row, "terms"),
        row.getLong("window_ms"),
        Early.parse(row.getString("early")),
        id(row, "after_dataset"),
        optionalId(row, "last_delivery"),
        owed == null ? null : new Owed(owed, row.getLong("deadline")));
  }

  static Fact fact(ResultSet row) throws SQLException {
    return new Fact(
        id(row, "id"),
        Kind.parse(row.getString("kind")),
        address(row, "holder"),
        hash(row, "payload_hash"),
        optionalFeed(row),
        optionalId(row, "link"),
        row.getLong("deadline"));
  }

  static RecordSummary summary(ResultSet row) throws SQLException {
    Kind kind = Kind.parse(row.getString("kind"));
    return new RecordSummary(
        id(row, "id"),
        kind,
        row.getLong("time"),
        optionalFeed(row),
        optional(row, "holder", Address::new),
        optional(row, "sender", Address::new),
        optional(row, "payload_hash", Hash::new),
        kind == Kind.PREPARATION ? null : optionalId(row, "link"),
        ids(row, "used"));
  }
}
