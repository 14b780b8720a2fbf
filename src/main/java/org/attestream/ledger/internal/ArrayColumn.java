package org.attestream.ledger.internal;

import java.util.Collection;
import java.util.function.Function;
import org.attestream.record.RecordId;
import org.jdbi.v3.core.argument.Argument;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;

/** Binds one column of many rows as an array, so that one statement serves a whole batch. */
public final class ArrayColumn {
  private ArrayColumn() {}

  public static <T> Argument longs(Collection<T> rows, Function<T, @Nullable Long> column) {
    return array("int8", rows.stream().map(column).toArray(Long[]::new));
  }

  public static <T> Argument ids(Collection<T> rows, Function<T, @Nullable RecordId> column) {
    return longs(
        rows,
        row -> {
          RecordId id = column.apply(row);
          return id == null ? null : id.value();
        });
  }

  public static <T> Argument bytes(Collection<T> rows, Function<T, byte @Nullable []> column) {
    return array("bytea", rows.stream().map(column).toArray(byte[][]::new));
  }

  public static <T> Argument texts(Collection<T> rows, Function<T, @Nullable Object> column) {
    return array(
        "text",
        rows.stream()
            .map(column)
            .map(value -> value == null ? null : value.toString())
            .toArray(String[]::new));
  }

  private static Argument array(String type, Object values) {
    return (position, statement, context) ->
        statement.setArray(
            position,
            context.getConnection().unwrap(PGConnection.class).createArrayOf(type, values));
  }
}
