package org.attestream.ledger.internal;

import org.attestream.record.Hash;
import org.attestream.record.TreeHead;
import org.jdbi.v3.core.Handle;

/**
 * The head row.
 *
 * @param time the newest entry's
 */
public record Head(TreeHead tree, long time) {
  public static Head read(Handle sql) {
    return query(sql, "SELECT size, time, root FROM head");
  }

  /**
   * Holds every other append off until this transaction ends. Its statements keep their plans,
   * since planning them for each batch would take longer than running them.
   */
  public static Head lock(Handle sql) {
    return query(
        sql,
        "SELECT size, time, root, set_config('plan_cache_mode', 'force_generic_plan', true) FROM"
            + " head FOR UPDATE");
  }

  private static Head query(Handle sql, String query) {
    return sql.select(query)
        .map(
            row ->
                new Head(
                    new TreeHead(
                        row.getColumn("size", Long.class), row.getColumn("root", Hash.class)),
                    row.getColumn("time", Long.class)))
        .one();
  }
}
