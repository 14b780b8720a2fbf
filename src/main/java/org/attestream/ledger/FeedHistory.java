package org.attestream.ledger;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import org.attestream.ledger.internal.ArrayColumn;
import org.attestream.record.Address;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.KeyEpoch;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.rules.StreamState;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.result.RowView;

/** What a feed published, who received it, and in which key epoch. Thread-safe. */
public final class FeedHistory {
  /**
   * What one address signed for in one key epoch.
   *
   * @param datasets their ids, in rising order
   */
  @SuppressWarnings("ArrayRecordComponent") // Millions of ids, which are never compared.
  public record Received(Address consumer, RecordId epoch, long[] datasets) {}

  private final Jdbi jdbi;

  public FeedHistory(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  /** The feed's preparation entries, withdrawn ones included, oldest first. */
  public List<Entry> datasets(FeedName feed) {
    return entries(feed, Kind.PREPARATION);
  }

  /** The consumer's deliveries of these datasets, oldest first. */
  public List<RecordId> deliveries(List<Long> datasets, Address consumer) {
    return jdbi.withHandle(
        sql ->
            sql.select(
                    "SELECT id FROM records WHERE link = ANY(:datasets) AND holder = :consumer AND"
                        + " kind = 'delivery' ORDER BY id + 0")
                .bind("datasets", ArrayColumn.longs(datasets, id -> id))
                .bind("consumer", consumer)
                .mapTo(RecordId.class)
                .list());
  }

  /** By address, and then by epoch. A delivery is in the last epoch that began before it. */
  public List<Received> received(FeedName feed) {
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Row(Address consumer, long[] deliveries, long[] datasets) {}
    List<Row> rows =
        jdbi.withHandle(
            sql ->
                sql.select(
                        """
                        SELECT holder, array_agg(id ORDER BY id) AS deliveries, array_agg(link ORDER BY id) AS datasets
                        FROM records WHERE feed = ? AND kind = 'delivery' GROUP BY holder ORDER BY holder\
                        """,
                        feed)
                    .map(
                        row ->
                            new Row(
                                row.getColumn("holder", Address.class),
                                ids(row, "deliveries"),
                                ids(row, "datasets")))
                    .list());
    // Read second, so that the epoch of every delivery above is among them.
    Map<Address, NavigableSet<RecordId>> epochs = epochs(feed);
    List<Received> received = new ArrayList<>();
    for (Row row : rows) {
      NavigableSet<RecordId> own = epochs.getOrDefault(row.consumer, new TreeSet<>());
      for (int from = 0, to = 0; from < row.deliveries.length; from = to) {
        RecordId first = new RecordId(row.deliveries[from]);
        RecordId next = own.higher(first);
        while (to < row.deliveries.length && (next == null || row.deliveries[to] < next.value())) {
          to++;
        }
        received.add(
            new Received(
                row.consumer,
                Objects.requireNonNullElse(own.lower(first), StreamState.FIRST_EPOCH),
                Arrays.stream(row.datasets, from, to).sorted().toArray()));
      }
    }
    return received;
  }

  /** The key epoch that a delivery is in. */
  public RecordId epoch(StreamKey stream, RecordId delivery) {
    NavigableSet<RecordId> own =
        epochs(stream.feed()).getOrDefault(stream.consumer(), new TreeSet<>());
    return Objects.requireNonNullElse(own.lower(delivery), StreamState.FIRST_EPOCH);
  }

  private static long[] ids(RowView row, String column) {
    return row.getColumn(column, Columns.IDS).stream().mapToLong(RecordId::value).toArray();
  }

  private Map<Address, NavigableSet<RecordId>> epochs(FeedName feed) {
    Map<Address, NavigableSet<RecordId>> epochs = new HashMap<>();
    for (Entry entry : entries(feed, Kind.KEY_EPOCH)) {
      epochs
          .computeIfAbsent(((KeyEpoch) entry.body()).stream().consumer(), unused -> new TreeSet<>())
          .add(entry.id());
    }
    return epochs;
  }

  private List<Entry> entries(FeedName feed, Kind kind) {
    return jdbi.withHandle(
        sql ->
            sql.select(
                    "SELECT bytes FROM records JOIN entries USING (id) WHERE feed = ? AND kind = '"
                        + kind
                        + "' ORDER BY id",
                    feed)
                .mapTo(Entry.class)
                .list());
  }
}
