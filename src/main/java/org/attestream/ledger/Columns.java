package org.attestream.ledger;

import java.sql.Array;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.attestream.api.RecordSummary;
import org.attestream.record.Address;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Hex;
import org.attestream.record.Kind;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.SealKey;
import org.attestream.record.Signature;
import org.attestream.record.StreamKey;
import org.attestream.rules.Fact;
import org.attestream.rules.FeedState;
import org.attestream.rules.Owed;
import org.attestream.rules.StreamState;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.argument.AbstractArgumentFactory;
import org.jdbi.v3.core.argument.Argument;
import org.jdbi.v3.core.config.ConfigRegistry;
import org.jdbi.v3.core.generic.GenericType;
import org.jdbi.v3.core.mapper.ColumnMappers;
import org.jdbi.v3.core.mapper.RowViewMapper;
import org.jdbi.v3.core.result.RowView;
import org.jdbi.v3.core.spi.JdbiPlugin;
import org.jspecify.annotations.Nullable;

/** Teaches Jdbi the protocol's types: as arguments, as columns and as whole rows. */
public final class Columns implements JdbiPlugin {
  static final GenericType<List<RecordId>> IDS = new GenericType<>() {};

  @Override
  public void customizeJdbi(Jdbi jdbi) {
    jdbi.registerArgument(new Binding<Address>(Types.BINARY, Address::bytes) {});
    jdbi.registerArgument(new Binding<Hash>(Types.BINARY, Hash::bytes) {});
    jdbi.registerArgument(new Binding<Nonce>(Types.BINARY, Nonce::bytes) {});
    jdbi.registerArgument(new Binding<RecordId>(Types.BIGINT, RecordId::value) {});
    jdbi.registerArgument(new Binding<FeedName>(Types.VARCHAR, FeedName::value) {});

    column(jdbi, Address.class, byte[].class, Address::new);
    column(jdbi, Hash.class, byte[].class, Hash::new);
    column(jdbi, SealKey.class, byte[].class, SealKey::new);
    column(jdbi, Signature.class, byte[].class, bytes -> Signature.parse(Hex.format(bytes)));
    column(jdbi, Entry.class, byte[].class, Entry::parse);
    column(jdbi, RecordId.class, Long.class, RecordId::new);
    column(jdbi, FeedName.class, String.class, FeedName::new);
    column(jdbi, Kind.class, String.class, Kind::parse);
    jdbi.registerColumnMapper(IDS, (row, column, context) -> ids(row.getArray(column)));

    // Each statement starts from a copy of this cache, and would otherwise search for every type.
    List.of(
            Address.class,
            Hash.class,
            SealKey.class,
            RecordId.class,
            FeedName.class,
            Kind.class,
            Early.class,
            StreamState.Status.class,
            Long.class,
            Integer.class,
            Boolean.class,
            byte[].class)
        .forEach(type -> jdbi.getConfig(ColumnMappers.class).findFor(type));

    // ConstructorMapper would reflect on the record at each query, which slows deliveries.
    jdbi.registerRowMapper(Fact.class, (RowViewMapper<Fact>) Columns::fact);
    jdbi.registerRowMapper(FeedState.class, (RowViewMapper<FeedState>) Columns::feed);
    jdbi.registerRowMapper(StreamState.class, (RowViewMapper<StreamState>) Columns::stream);
    jdbi.registerRowMapper(RecordSummary.class, (RowViewMapper<RecordSummary>) Columns::summary);
  }

  private abstract static class Binding<T> extends AbstractArgumentFactory<T> {
    private final Function<T, Object> column;

    Binding(int sqlType, Function<T, Object> column) {
      super(sqlType);
      this.column = column;
    }

    @Override
    protected Argument build(T value, ConfigRegistry config) {
      return (position, statement, context) -> statement.setObject(position, column.apply(value));
    }
  }

  /** NULL maps to null. */
  private static <S, T> void column(
      Jdbi jdbi, Class<T> type, Class<S> stored, Function<S, T> parser) {
    jdbi.registerColumnMapper(
        type,
        (row, column, context) ->
            Optional.ofNullable(stored.cast(row.getObject(column))).map(parser).orElse(null));
  }

  private static List<RecordId> ids(@Nullable Array array) throws SQLException {
    return array == null
        ? List.of()
        : Stream.of((Long[]) array.getArray()).map(RecordId::new).toList();
  }

  private static Fact fact(RowView row) {
    return new Fact(
        row.getColumn("id", RecordId.class),
        row.getColumn("kind", Kind.class),
        row.getColumn("holder", Address.class),
        row.getColumn("payload_hash", Hash.class),
        row.getColumn("feed", FeedName.class),
        row.getColumn("link", RecordId.class),
        Objects.requireNonNullElse(row.getColumn("deadline", Long.class), 0L),
        row.getColumn("files", Long.class) != null);
  }

  private static FeedState feed(RowView row) {
    return new FeedState(
        row.getColumn("name", FeedName.class),
        row.getColumn("created", RecordId.class),
        row.getColumn("newest", RecordId.class));
  }

  private static StreamState stream(RowView row) {
    RecordId owed = row.getColumn("owed", RecordId.class);
    return new StreamState(
        new StreamKey(
            row.getColumn("feed", FeedName.class), row.getColumn("consumer", Address.class)),
        row.getColumn("status", StreamState.Status.class),
        row.getColumn("changed", RecordId.class),
        row.getColumn("terms", RecordId.class),
        row.getColumn("window_ms", Long.class),
        row.getColumn("early", Early.class),
        row.getColumn("after_dataset", RecordId.class),
        row.getColumn("last_delivery", RecordId.class),
        owed == null ? null : new Owed(owed, row.getColumn("deadline", Long.class)),
        new StreamState.Scope(
            row.getColumn("licensed", Boolean.class),
            row.getColumn("from_dataset", RecordId.class),
            row.getColumn("until_ms", Long.class)),
        row.getColumn("reached", RecordId.class),
        row.getColumn("key_epoch", RecordId.class));
  }

  private static RecordSummary summary(RowView row) {
    Kind kind = row.getColumn("kind", Kind.class);
    return new RecordSummary(
        row.getColumn("id", RecordId.class),
        kind,
        row.getColumn("time", Long.class),
        row.getColumn("feed", FeedName.class),
        row.getColumn("holder", Address.class),
        row.getColumn("sender", Address.class),
        row.getColumn("payload_hash", Hash.class),
        kind == Kind.PREPARATION
            ? null
            : row.getColumn(kind.version() > 1 ? "subject" : "link", RecordId.class),
        row.getColumn("used", IDS));
  }
}
