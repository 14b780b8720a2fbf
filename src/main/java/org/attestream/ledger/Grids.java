package org.attestream.ledger;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.attestream.api.Overview;
import org.attestream.api.Usage;
import org.attestream.ledger.internal.ArrayColumn;
import org.attestream.record.Address;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import org.attestream.rules.Owed;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.result.RowView;
import org.jdbi.v3.core.statement.Query;
import org.jspecify.annotations.Nullable;

/** Reads what became of a feed's last few datasets in some of its streams. */
final class Grids {
  private static final int COLUMNS = 12;

  /** Follows each dataset's link to the one before, which no statistics can turn into a scan. */
  private static final String DATASETS =
      """
      WITH RECURSIVE line AS (
        SELECT id, link, 1 AS depth FROM (
          SELECT * FROM records
          WHERE id = coalesce(:through, (SELECT newest FROM feeds WHERE name = :feed)) OFFSET 0) r
        WHERE kind = 'preparation' AND feed = :feed
        UNION ALL
        SELECT r.id, r.link, depth + 1
        FROM line, LATERAL (SELECT * FROM records WHERE id = line.link LIMIT 1) r
        WHERE depth < :columns)
      SELECT link, (SELECT bytes FROM entries WHERE id = line.id) AS bytes,
             (SELECT id FROM records WHERE subject = line.id AND kind = 'withdrawal') AS withdrawal
      FROM line ORDER BY id\
      """;

  /** A row for each address that a consumer has had. */
  private static final String ADDRESSES =
      """
      SELECT consumer, address,
             (SELECT holder FROM records WHERE kind = 'move' AND sender = consumer) AS successor
      FROM unnest(:consumers) AS consumer, unnest(addresses_of(consumer)) AS address\
      """;

  /** One probe of records_by_subject for each dataset, which finds its skips by all streams. */
  private static final String SKIPS =
      """
      SELECT s.* FROM unnest(:datasets) AS dataset, LATERAL (
        SELECT id, subject, holder FROM records WHERE subject = dataset AND kind = 'skip' OFFSET 0) s
      WHERE holder = ANY (:consumers) ORDER BY s.id\
      """;

  /** OFFSET 0 keeps it to one probe of records_by_link for each cell. */
  private static final String CELLS =
      """
      SELECT d.*, (SELECT time FROM records
                   WHERE id = (SELECT min(derivative) FROM uses WHERE delivery = d.id)) AS first_report
      FROM unnest(:datasets) AS dataset, unnest(:consumers) AS consumer, LATERAL (
        SELECT id, kind, link, holder, deadline FROM records
        WHERE link = dataset AND holder = consumer OFFSET 0) d
      WHERE kind = 'delivery' ORDER BY d.id\
      """;

  private record Dataset(Overview.GridColumn column, @Nullable RecordId previous) {}

  private Grids() {}

  static Overview.Grid read(
      Handle sql,
      FeedName feed,
      @Nullable RecordId through,
      List<Overview.StreamStanding> streams,
      long now) {
    List<Dataset> datasets =
        sql.createQuery(DATASETS)
            .bind("feed", feed)
            .bind("through", through == null ? null : Long.valueOf(through.value()))
            .bind("columns", COLUMNS)
            .map(row -> dataset(row))
            .list();
    if (through != null && datasets.isEmpty()) {
      throw new Refusal(Code.NOT_FOUND, "record " + through + " is no dataset of feed " + feed);
    }
    List<Overview.GridColumn> columns = datasets.stream().map(Dataset::column).toList();
    Map<Address, Overview.GridRow> rows = new LinkedHashMap<>();
    for (Overview.StreamStanding stream : streams) {
      rows.put(
          stream.consumer(),
          new Overview.GridRow(stream, new ArrayList<>(), new ArrayList<>(), null));
    }
    Map<Address, Overview.GridRow> bySigner = followMoves(sql, rows);
    Set<RecordId> withdrawn =
        columns.stream()
            .filter(column -> column.withdrawal() != null)
            .map(Overview.GridColumn::id)
            .collect(Collectors.toSet());
    fill(
        sql.createQuery(CELLS),
        columns,
        bySigner,
        (own, row) -> own.cells().add(cell(row, own.stream().owed(), withdrawn, now)));
    fill(sql.createQuery(SKIPS), columns, bySigner, (own, row) -> own.skips().add(skip(row)));
    return new Overview.Grid(
        feed,
        columns,
        datasets.isEmpty() ? null : datasets.get(0).previous,
        List.copyOf(rows.values()));
  }

  /** Marks the rows of retired addresses, and gives each other row under all of its addresses. */
  private static Map<Address, Overview.GridRow> followMoves(
      Handle sql, Map<Address, Overview.GridRow> rows) {
    return sql.createQuery(ADDRESSES)
        .bind("consumers", ArrayColumn.bytes(List.copyOf(rows.keySet()), Address::bytes))
        .reduceRows(
            new HashMap<Address, Overview.GridRow>(),
            (bySigner, row) -> {
              Address consumer = row.getColumn("consumer", Address.class);
              Address successor = row.getColumn("successor", Address.class);
              Overview.GridRow own = Objects.requireNonNull(rows.get(consumer));
              if (successor == null) {
                bySigner.put(row.getColumn("address", Address.class), own);
              } else {
                rows.put(
                    consumer, new Overview.GridRow(own.stream(), List.of(), List.of(), successor));
              }
              return bySigner;
            });
  }

  /** Gives {@code add} each record that the query finds, with the row of its signer. */
  private static void fill(
      Query query,
      List<Overview.GridColumn> columns,
      Map<Address, Overview.GridRow> bySigner,
      BiConsumer<Overview.GridRow, RowView> add) {
    query
        .bind("datasets", ArrayColumn.longs(columns, column -> column.id().value()))
        .bind("consumers", ArrayColumn.bytes(List.copyOf(bySigner.keySet()), Address::bytes))
        .reduceRows(
            bySigner,
            (all, row) -> {
              add.accept(
                  Objects.requireNonNull(all.get(row.getColumn("holder", Address.class))), row);
              return all;
            });
  }

  private static Overview.GridSkip skip(RowView row) {
    return new Overview.GridSkip(
        row.getColumn("subject", RecordId.class), row.getColumn("id", RecordId.class));
  }

  private static Dataset dataset(RowView row) {
    Entry entry = row.getColumn("bytes", Entry.class);
    return new Dataset(
        new Overview.GridColumn(
            entry.id(),
            ((Preparation) entry.body()).name(),
            entry.time(),
            row.getColumn("withdrawal", RecordId.class)),
        row.getColumn("link", RecordId.class));
  }

  private static Overview.GridCell cell(
      RowView row, @Nullable Owed owed, Set<RecordId> withdrawn, long now) {
    RecordId delivery = row.getColumn("id", RecordId.class);
    RecordId dataset = row.getColumn("link", RecordId.class);
    long deadline = row.getColumn("deadline", Long.class);
    Usage.Status status =
        Usage.Status.of(
            row.getColumn("first_report", Long.class), deadline, now, withdrawn.contains(dataset));
    boolean behindTheClock = owed == null || delivery.value() < owed.delivery().value();
    boolean excused =
        status == Usage.Status.WITHDRAWN || (behindTheClock && status != Usage.Status.REPORTED);
    return new Overview.GridCell(dataset, delivery, deadline, status, excused);
  }
}
