package org.attestream.ledger;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.attestream.api.Page;
import org.attestream.api.dataset.DatasetSummary;
import org.attestream.ledger.internal.StoredState;
import org.attestream.record.Address;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Withdrawal;
import org.attestream.rules.Gate;
import org.attestream.rules.Rules;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.result.RowView;
import org.jspecify.annotations.Nullable;

/** Finds a feed's datasets, and what became of them. Thread-safe. */
public final class Datasets {
  private static final String DATASETS =
      """
      SELECT (SELECT bytes FROM entries WHERE id = p.id) AS preparation,
             (SELECT bytes FROM entries
              WHERE id = (SELECT id FROM records WHERE subject = p.id AND kind = 'withdrawal')) AS withdrawal
      FROM records p WHERE kind = 'preparation' AND feed = :feed\
      """;

  private final Jdbi jdbi;

  public Datasets(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  /** Oldest first. A party must have a stream on the feed that is not closed. */
  public Page<DatasetSummary> list(FeedName feed, @Nullable Address party, Paging paging) {
    List<DatasetSummary> rows =
        jdbi.withHandle(
            sql -> {
              StoredState state = new StoredState(sql);
              if (party == null) {
                Rules.feed(state, feed);
              } else {
                StreamKey key = new StreamKey(feed, party);
                Gate.requireNotClosed(state.stream(key).orElseThrow(() -> Gate.unknown(key)));
              }
              return sql.createQuery(DATASETS + " AND id > :after ORDER BY id LIMIT :rows")
                  .bind("feed", feed)
                  .bind("after", paging.afterId(-1))
                  .bind("rows", paging.rows())
                  .map(row -> summary(row))
                  .list();
            });
    return Page.of(rows, paging.limit(), DatasetSummary::id);
  }

  /** The feed's datasets with these bytes, oldest first. */
  public List<DatasetSummary> withHash(FeedName feed, Hash payloadHash) {
    return jdbi.withHandle(
        sql ->
            sql.createQuery(DATASETS + " AND payload_hash = :hash ORDER BY id + 0")
                .bind("feed", feed)
                .bind("hash", payloadHash)
                .map(row -> summary(row))
                .list());
  }

  private static DatasetSummary summary(RowView row) {
    Entry entry = row.getColumn("preparation", Entry.class);
    Preparation dataset = (Preparation) entry.body();
    Entry withdrawal = row.getColumn("withdrawal", Entry.class);
    return new DatasetSummary(
        entry.id(),
        dataset.feed(),
        dataset.name(),
        dataset.size(),
        withdrawal == null ? DatasetSummary.Status.PUBLISHED : DatasetSummary.Status.WITHDRAWN,
        entry.time(),
        dataset.payloadHash(),
        dataset.files(),
        withdrawal == null ? null : withdrawal.id(),
        withdrawal == null ? null : ((Withdrawal) withdrawal.body()).reason());
  }

  /** The dataset's deliveries, oldest first. */
  public List<RecordId> deliveries(RecordId dataset) {
    return jdbi.withHandle(
        sql ->
            sql.select(
                    "SELECT id FROM records WHERE link = ? AND kind = 'delivery' ORDER BY id + 0",
                    dataset)
                .mapTo(RecordId.class)
                .list());
  }

  /** The consumers of the feed whose streams stand suspended for not reporting these deliveries. */
  public List<Address> suspendedFor(FeedName feed, Set<RecordId> deliveries) {
    return jdbi.withHandle(
        sql ->
            sql.select(
                    """
                    SELECT consumer, (SELECT bytes FROM entries WHERE id = s.changed) AS bytes FROM streams s
                    WHERE feed = ? AND status = 'suspended' ORDER BY consumer\
                    """,
                    feed)
                .map(
                    row ->
                        Map.entry(
                            row.getColumn("consumer", Address.class),
                            (Suspension) row.getColumn("bytes", Entry.class).body()))
                .filter(
                    row ->
                        row.getValue().missed() != null
                            && deliveries.contains(row.getValue().missed()))
                .map(Map.Entry::getKey)
                .list());
  }
}
