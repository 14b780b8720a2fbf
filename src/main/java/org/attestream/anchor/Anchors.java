package org.attestream.anchor;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.attestream.record.Address;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Hash;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.result.RowView;

/** Reads the recorded anchors. Thread-safe. */
public final class Anchors {
  static final String SELECT =
      """
      SELECT a.*, t.chain_id, t.contract, t.account
      FROM anchors a JOIN anchored_targets t ON t.id = a.target
      """;

  private static final String FIRST_ON_NEWEST_TARGET =
      """
      SELECT a.*, t.chain_id, t.contract, t.account
      FROM anchored_targets t, LATERAL (
        SELECT * FROM anchors
        WHERE target = t.id AND state IN ('mined', 'final') AND size > ?
        ORDER BY size %s LIMIT 1) a
      ORDER BY t.rank DESC LIMIT 1
      """;

  private final Jdbi jdbi;

  public Anchors(Jdbi jdbi) {
    this.jdbi = jdbi;
  }

  /** The earliest mined anchor that covers the entry, on the newest target that has one. */
  public Optional<Anchor> covering(long entryIndex) {
    return select(FIRST_ON_NEWEST_TARGET.formatted("ASC"), entryIndex).stream().findFirst();
  }

  /** The largest mined anchor on the newest target that has one. */
  public Optional<Anchor> latest() {
    return select(FIRST_ON_NEWEST_TARGET.formatted("DESC"), 0).stream().findFirst();
  }

  /** A page, newest first, pending ones included. Begin with {@code Long.MAX_VALUE}. */
  public List<Anchor> list(long beforeId, int limit) {
    return select(
        SELECT + "WHERE a.state <> 'abandoned' AND a.id < ? ORDER BY a.id DESC LIMIT ?",
        beforeId,
        limit);
  }

  /** How many anchors are mined or final. */
  public long count() {
    return number("SELECT count(*) FROM anchors WHERE state IN ('mined', 'final')");
  }

  /** Gas spent on anchor transactions, reverted ones included. Deployment is not counted. */
  public long totalGas() {
    return number("SELECT coalesce(sum(gas_used), 0) FROM anchors");
  }

  private long number(String sql) {
    return jdbi.withHandle(handle -> handle.select(sql).mapTo(Long.class).one());
  }

  private List<Anchor> select(String sql, Object... arguments) {
    return jdbi.withHandle(handle -> select(handle, sql, arguments));
  }

  static List<Anchor> select(Handle handle, String sql, Object... arguments) {
    return handle.select(sql, arguments).map(row -> read(row)).list();
  }

  private static Anchor read(RowView row) {
    return new Anchor(
        row.getColumn("id", Long.class),
        new AnchorTarget(
            row.getColumn("chain_id", Long.class),
            row.getColumn("contract", Address.class),
            row.getColumn("account", Address.class)),
        row.getColumn("size", Long.class),
        row.getColumn("root", Hash.class),
        row.getColumn("transaction", Hash.class),
        row.getColumn("block", Long.class),
        row.getColumn("gas_used", Long.class),
        row.getColumn("state", Anchor.State.class),
        Instant.ofEpochMilli(row.getColumn("time", Long.class)));
  }
}
