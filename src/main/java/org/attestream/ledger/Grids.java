package org.attestream.ledger;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
      SELECT link, (SELECT bytes FROM entries WHERE id = line.id) AS bytes FROM line ORDER BY id\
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
    streams.forEach(
        stream -> rows.put(stream.consumer(), new Overview.GridRow(stream, new ArrayList<>())));
    sql.createQuery(CELLS)
        .bind("datasets", ArrayColumn.longs(columns, column -> column.id().value()))
        .bind("consumers", ArrayColumn.bytes(streams, stream -> stream.consumer().bytes()))
        .reduceRows(
            rows,
            (all, row) -> {
              Overview.GridRow own =
                  Objects.requireNonNull(all.get(row.getColumn("holder", Address.class)));
              own.cells().add(cell(row, own.stream().owed(), now));
              return all;
            });
    return new Overview.Grid(
        feed,
        columns,
        datasets.isEmpty() ? null : datasets.get(0).previous,
        List.copyOf(rows.values()));
  }

  private static Dataset dataset(RowView row) {
    Entry entry = row.getColumn("bytes", Entry.class);
    return new Dataset(
        new Overview.GridColumn(entry.id(), ((Preparation) entry.body()).name(), entry.time()),
        row.getColumn("link", RecordId.class));
  }

  private static Overview.GridCell cell(RowView row, @Nullable Owed owed, long now) {
    RecordId delivery = row.getColumn("id", RecordId.class);
    long deadline = row.getColumn("deadline", Long.class);
    Usage.Status status = Usage.Status.of(row.getColumn("first_report", Long.class), deadline, now);
    boolean behindTheClock = owed == null || delivery.value() < owed.delivery().value();
    return new Overview.GridCell(
        row.getColumn("link", RecordId.class),
        delivery,
        deadline,
        status,
        behindTheClock && status != Usage.Status.REPORTED);
  }
}
