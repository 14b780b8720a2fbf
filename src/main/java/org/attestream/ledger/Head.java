package org.attestream.ledger;

import org.attestream.record.TreeHead;
import org.jdbi.v3.core.Handle;

/**
 * The head row.
 *
 * @param time the newest entry's
 */
record Head(TreeHead tree, long time) {
  static Head read(Handle sql) {
    return query(sql, "SELECT size, time, root FROM head");
  }

  /**
   * Holds every other append off until this transaction ends. Its statements keep their plans,
   * since planning them for each batch would take longer than running them.
   */
  static Head lock(Handle sql) {
    return query(
        sql,
        "SELECT size, time, root, set_config('plan_cache_mode', 'force_generic_plan', true) FROM"
            + " head FOR UPDATE");
  }

  private static Head query(Handle sql, String query) {
    return sql.select(query)
        .map(
            (row, context) ->
                new Head(
                    new TreeHead(row.getLong("size"), Columns.hash(row, "root")),
                    row.getLong("time")))
        .one();
  }
}
