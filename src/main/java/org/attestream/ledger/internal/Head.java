package org.attestream.ledger.internal;

import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.record.TreeHead;
import org.attestream.record.Upgrade;
import org.attestream.rules.Code;
import org.attestream.rules.Refusal;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * The head row.
 *
 * @param time the newest entry's
 * @param version the log's protocol version, and {@code upgrade} the entry that set it
 */
public record Head(TreeHead tree, long time, int version, @Nullable RecordId upgrade) {
  private static final String LOCK =
      """
      SELECT size, time, root, version, upgrade, set_config('plan_cache_mode', 'force_generic_plan', true),
             set_config('attestream.protocol', '%s', true)
      FROM head FOR UPDATE\
      """
          .formatted(Upgrade.LATEST);

  public static Head read(Handle sql) {
    return query(sql, "SELECT size, time, root, version, upgrade FROM head");
  }

  /**
   * Holds every other append off until this transaction ends. Its statements keep their plans,
   * since planning them for each batch would take longer than running them. It also tells the
   * database which version this server knows; a trigger refuses a writer that knows too little.
   */
  public static Head lock(Handle sql) {
    return query(sql, LOCK).requireKnownVersion();
  }

  /** Refuses a log whose rules this server does not know. */
  public Head requireKnownVersion() {
    if (version > Upgrade.LATEST) {
      throw new Refusal(
          Code.UNAVAILABLE,
          "the log is at protocol version %s, and this server knows version %s; update the server"
              .formatted(version, Upgrade.LATEST));
    }
    return this;
  }

  private static Head query(Handle sql, String query) {
    return sql.select(query)
        .map(
            row ->
                new Head(
                    new TreeHead(
                        row.getColumn("size", Long.class), row.getColumn("root", Hash.class)),
                    row.getColumn("time", Long.class),
                    row.getColumn("version", Integer.class),
                    row.getColumn("upgrade", RecordId.class)))
        .one();
  }
}
