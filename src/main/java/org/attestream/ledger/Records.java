package org.attestream.ledger;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.attestream.api.Page;
import org.attestream.api.RecordSummary;
import org.attestream.ledger.internal.ArrayColumn;
import org.attestream.record.Address;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.RecordId;
import org.attestream.record.Upgrade;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jspecify.annotations.Nullable;

/**
 * Finds records, and walks their lineage. A {@code party} that is not null narrows the answer to
 * what that party may read. Thread-safe.
 */
public final class Records {
  private final Jdbi jdbi;

  /** Which records to list; a null matches all. */
  public record Filter(@Nullable Hash payloadHash, @Nullable Kind kind, @Nullable FeedName feed) {}

  public Records(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  /**
   * Refuses unless the record is the party's own, the log's upgrade, a dataset that it received or
   * that its stream has yet to come to, a withdrawal on its feed, or a derivative from which
   * something that it holds descends.
   */
  public void requireReadable(RecordId id, @Nullable Address party) {
    boolean readable =
        jdbi.withHandle(
            sql -> {
              RecordSummary record =
                  sql.select("SELECT * FROM records WHERE id = ?", id)
                      .mapTo(RecordSummary.class)
                      .findOne()
                      .orElseThrow(() -> Ledger.notFound(id));
              return party == null
                  || party.equals(record.holder())
                  || party.equals(record.sender())
                  || sql.createQuery("SELECT " + readableIf(record.kind()))
                      .bindMap(Map.of("id", id, "party", party))
                      .mapTo(Boolean.class)
                      .one();
            });
    if (!readable) {
      throw new Refusal(
          Code.NOT_OWNER,
          "record " + id + " belongs to another party, so " + party + " may not read it");
    }
  }

  private static String readableIf(Kind kind) {
    return switch (kind) {
      case PREPARATION, WITHDRAWAL ->
          """
          EXISTS (SELECT FROM streams WHERE feed = r.feed AND consumer = :party AND status <> 'closed'
                  AND (r.id > after_dataset OR r.kind = 'withdrawal'))
          OR EXISTS (SELECT FROM records WHERE link = coalesce(r.subject, r.id) AND kind = 'delivery'
                     AND holder = ANY (addresses_of(:party)))
          FROM records r WHERE id = :id\
          """;
      case DERIVATIVE ->
          """
          EXISTS (
            WITH RECURSIVE below AS (
              SELECT id, holder FROM records WHERE id = :id
              UNION ALL
              SELECT r.id, r.holder FROM below, LATERAL (SELECT * FROM records WHERE link = below.id OFFSET 0) r)
            SELECT FROM below WHERE holder IN (SELECT unnest(addresses_of(:party))))\
          """;
      default ->
          """
          coalesce(kind = 'upgrade' OR ARRAY[holder, sender] && addresses_of(:party), false)
          FROM records WHERE id = :id\
          """;
    };
  }

  /**
   * Oldest first. A party gets the records that it is party to.
   *
   * @param version kinds of later versions are left out, unless the filter asks for one
   */
  public Page<RecordSummary> list(
      Filter filter, @Nullable Address party, Paging paging, int version) {
    Where where =
        new Where()
            .and("payload_hash = :hash", "hash", filter.payloadHash)
            .and("kind = :kind", "kind", filter.kind == null ? null : filter.kind.base().toString())
            .and("feed = :feed", "feed", filter.feed);
    if (filter.kind == null && version < Upgrade.LATEST) {
      List<Kind> known =
          Stream.of(Kind.values()).filter(kind -> kind.version() <= version).toList();
      where.and("kind = ANY (:kinds)", "kinds", ArrayColumn.texts(known, kind -> kind));
    }
    // A hash matches few rows, so those are sorted rather than the whole log walked in order.
    String order = filter.payloadHash == null ? "id" : "id + 0";
    return page(
        sql -> where.andParty(sql, "(holder = :party OR sender = :party)", party),
        "SELECT * FROM records WHERE "
            + order
            + " > :after <and> ORDER BY "
            + order
            + " LIMIT :rows",
        null,
        paging.afterId(-1),
        paging);
  }

  /** The same, with every kind. */
  public Page<RecordSummary> list(Filter filter, @Nullable Address party, Paging paging) {
    return list(filter, party, paging, Upgrade.LATEST);
  }

  /** Whether terms name the licence: terms of the party's, unless that is null. */
  public boolean namesLicence(Hash licence, @Nullable Address party) {
    return jdbi.withHandle(
        sql ->
            new Where()
                .andParty(sql, "holder = :party", party)
                .query(sql, "SELECT EXISTS (SELECT FROM records WHERE licence = :licence <and>)")
                .bind("licence", licence)
                .mapTo(Boolean.class)
                .one());
  }

  /** What the record was built from: derivatives, their deliveries and datasets, newest first. */
  public Page<RecordSummary> ancestry(RecordId id, @Nullable Address party, Paging paging) {
    requireReadable(id, party);
    return page(
        sql -> new Where().andParty(sql, "d.holder = :party", party),
        """
        WITH RECURSIVE line AS (
          SELECT id, kind, link, used FROM records WHERE id = :id
          UNION ALL
          SELECT r.id, r.kind, r.link, r.used FROM line, LATERAL (SELECT * FROM records WHERE id = line.link LIMIT 1) r
          WHERE line.kind IN ('derivative', 'distribution')
        ), deliveries AS (
          SELECT d.id, d.link
          FROM (SELECT unnest(used) AS id FROM line UNION SELECT id FROM line WHERE kind = 'delivery') u,
            LATERAL (SELECT * FROM records WHERE id = u.id LIMIT 1) d
          WHERE true <and>
        ), page AS (
          SELECT id FROM (SELECT id FROM line UNION SELECT id FROM deliveries UNION SELECT link FROM deliveries) a
          WHERE id < least(:after, :id) ORDER BY id DESC LIMIT :rows
        )
        SELECT r.* FROM page, LATERAL (SELECT * FROM records WHERE id = page.id LIMIT 1) r ORDER BY r.id DESC\
        """,
        id,
        paging.afterId(Long.MAX_VALUE),
        paging);
  }

  /** All that was built from the record, oldest first. */
  public Page<RecordSummary> descendants(RecordId id, @Nullable Address party, Paging paging) {
    requireReadable(id, party);
    return page(
        sql -> new Where().andParty(sql, "(r.holder = :party OR r.sender = :party)", party),
        """
        WITH RECURSIVE below (id) AS (
          SELECT CAST(:id AS bigint)
          UNION
          SELECT next.id FROM below, LATERAL (
            SELECT id FROM records WHERE link = below.id AND kind <> 'preparation'
            UNION ALL
            SELECT derivative FROM uses WHERE delivery = below.id) next
        )
        SELECT r.* FROM (SELECT id FROM below WHERE id > greatest(:after, :id) ORDER BY id) b,
          LATERAL (SELECT * FROM records WHERE id = b.id LIMIT 1) r
        WHERE true <and> ORDER BY b.id LIMIT :rows\
        """,
        id,
        paging.afterId(-1),
        paging);
  }

  private Page<RecordSummary> page(
      Function<Handle, Where> where,
      String query,
      @Nullable RecordId id,
      long after,
      Paging paging) {
    List<RecordSummary> rows =
        jdbi.withHandle(
            sql ->
                where
                    .apply(sql)
                    .query(sql, query)
                    .bindByType("id", id, RecordId.class)
                    .bind("after", after)
                    .bind("rows", paging.rows())
                    .mapTo(RecordSummary.class)
                    .list());
    return Page.of(rows, paging.limit(), RecordSummary::id);
  }
}
