package org.attestream.copies.internal;

import java.io.IOException;
import java.util.List;
import org.attestream.ledger.internal.ArrayColumn;
import org.attestream.payload.PayloadStore;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.argument.Argument;

/**
 * Says which stored files must stay, and is the only way to delete one.
 *
 * <p>A deletion locks the file's row until the file is gone. Whoever means to rely on a file claims
 * it first and looks for it afterwards, so either the claim stops the deletion, or the look finds
 * nothing. Rows are locked in the order of their names. Thread-safe.
 */
public final class FileHolds {
  /** How long a file that nothing names stays. */
  private static final String GRACE = "interval '7 days'";

  /** The log itself is asked too, as its newest entries may have no rows yet. */
  private static final String NO_MASTER =
      """
      master_until < now()
      AND NOT EXISTS (SELECT FROM records WHERE payload_hash = h.name AND kind = 'preparation' OFFSET 0)
      AND NOT EXISTS (SELECT FROM records WHERE licence = h.name OFFSET 0)\
      """;

  private static final String NOT_CACHED =
      "NOT EXISTS (SELECT FROM cached_files c WHERE c.name = h.name OFFSET 0)";

  private static final String EXPIRED = "greatest(master_until, copy_until) < now()";
  private static final String NAMES = "(SELECT DISTINCT unnest(?::bytea[]) AS name) h";
  private static final int DELETED_AT_ONCE = 64;

  /** A file of a delivered copy. */
  public record Delivered(Hash name, RecordId delivery) {}

  private final Jdbi jdbi;
  private final PayloadStore payloads;

  public FileHolds(Jdbi jdbi, PayloadStore payloads) {
    this.jdbi = jdbi;
    this.payloads = payloads;
  }

  private static Argument array(List<Hash> names) {
    return ArrayColumn.bytes(names, Hash::bytes);
  }

  private void execute(String statement, Object... arguments) {
    jdbi.useHandle(sql -> sql.execute(statement, arguments));
  }

  private <T> List<T> list(Class<T> type, String query, Object... arguments) {
    return jdbi.withHandle(sql -> sql.select(query, arguments).mapTo(type).list());
  }

  /**
   * Keeps files that an entry may soon name, and takes them out of the cache. Call it before
   * storing them or looking for them. Claiming a file again within a day writes nothing.
   */
  public void claim(List<Hash> names) {
    List<Hash> claimed =
        list(
            Hash.class,
            """
            INSERT INTO file_holds (name, master_until) SELECT name, now() + %1$s + interval '1 day' FROM %2$s
            WHERE NOT EXISTS (SELECT FROM file_holds WHERE name = h.name AND master_until > now() + %1$s OFFSET 0)
            ORDER BY name ON CONFLICT (name) DO UPDATE
            SET master_until = greatest(file_holds.master_until, excluded.master_until) RETURNING name\
            """
                .formatted(GRACE, NAMES),
            array(names));
    if (!claimed.isEmpty()) {
      execute(
          "DELETE FROM cached_files WHERE name IN (SELECT name FROM cached_files WHERE name = ANY"
              + " (?) FOR UPDATE SKIP LOCKED)",
          array(claimed));
    }
  }

  /** Keeps for good the masters, manifests, plans and licences that the log names. */
  public void holdMasters(List<Hash> names) {
    execute(
        """
        INSERT INTO file_holds (name, master_until) SELECT name, 'infinity' FROM %s ORDER BY name
        ON CONFLICT (name) DO UPDATE SET master_until = 'infinity' WHERE file_holds.master_until < 'infinity'\
        """
            .formatted(NAMES),
        array(names));
  }

  /** Keeps those that the cache does not have, until it adopts them. */
  public void holdDelivered(List<Delivered> files) {
    execute(
        """
        INSERT INTO file_holds (name, copy_until, delivery) SELECT name, 'infinity', min(delivery)
        FROM unnest(?::bytea[], ?::bigint[]) h (name, delivery) WHERE %s GROUP BY name ORDER BY name
        ON CONFLICT (name) DO UPDATE SET copy_until = 'infinity', delivery = excluded.delivery, index_missing = false\
        """
            .formatted(NOT_CACHED),
        ArrayColumn.bytes(files, file -> file.name.bytes()),
        ArrayColumn.ids(files, Delivered::delivery));
  }

  /** Notes that the parts of a held index could not be named, as it is not in the store. */
  public void noteMissing(Hash index) {
    execute("UPDATE file_holds SET index_missing = true WHERE name = ?", index);
  }

  public List<RecordId> deliveriesWithoutIndex() {
    return list(RecordId.class, "SELECT delivery FROM file_holds WHERE index_missing");
  }

  /** The first deliveries in this range of ids that have files outside the cache. */
  public List<RecordId> deliveries(long from, long until, int limit) {
    return list(
        RecordId.class,
        "SELECT DISTINCT delivery FROM file_holds h WHERE delivery >= ? AND delivery < ? AND "
            + NOT_CACHED
            + " ORDER BY delivery LIMIT ?",
        from,
        until,
        limit);
  }

  /** Keeps an open offer's files from the sweep for the grace period. */
  public void holdOffered(List<Hash> names) {
    execute(
        """
        INSERT INTO file_holds (name, copy_until) SELECT name, now() + %s FROM %s WHERE %s ORDER BY name
        ON CONFLICT (name) DO UPDATE SET copy_until = greatest(file_holds.copy_until, excluded.copy_until)\
        """
            .formatted(GRACE, NAMES, NOT_CACHED),
        array(names));
  }

  /**
   * Of these stored files, deletes those whose holds have ended, and returns how many. The grace
   * period of one that has no row starts now, so no file's own time is trusted.
   */
  public int sweep(List<Hash> stored) throws IOException {
    execute(
        "INSERT INTO file_holds (name, copy_until) SELECT name, now() + %s FROM %s WHERE %s ORDER BY name ON CONFLICT DO NOTHING"
            .formatted(GRACE, NAMES, NOT_CACHED),
        array(stored));
    String unnamed = EXPIRED + " AND " + NOT_CACHED + " AND " + NO_MASTER;
    return delete(where(stored, unnamed), unnamed);
  }

  /** Deletes files of copies, except any that is also a master or a licence, or may soon be. */
  public void deleteCopies(List<Hash> names) throws IOException {
    delete(names, NO_MASTER);
  }

  private List<Hash> where(List<Hash> names, String condition) {
    return list(
        Hash.class,
        "SELECT name FROM file_holds h WHERE name = ANY (?) AND " + condition,
        array(names));
  }

  private int delete(List<Hash> names, String condition) throws IOException {
    // Within a caller's transaction the locks add up, so they are then all taken in one go.
    int step = jdbi.withHandle(sql -> sql.isInTransaction()) ? names.size() : DELETED_AT_ONCE;
    int deleted = 0;
    for (int from = 0; from < names.size(); from += step) {
      deleted += deleteLocked(names.subList(from, Math.min(names.size(), from + step)), condition);
    }
    return deleted;
  }

  private int deleteLocked(List<Hash> names, String condition) throws IOException {
    return jdbi.inTransaction(
        sql -> {
          sql.execute("SET LOCAL synchronous_commit = off");
          sql.execute(
              "INSERT INTO file_holds (name) SELECT name FROM %s ORDER BY name ON CONFLICT (name) DO UPDATE SET delivery = file_holds.delivery"
                  .formatted(NAMES),
              array(names));
          List<Hash> free = where(names, condition);
          for (Hash name : free) {
            // This comes first, as it fails if the connection, and with it the lock, was lost.
            sql.execute("DELETE FROM file_holds WHERE name = ?", name);
            payloads.delete(name);
          }
          return free.size();
        });
  }

  /** Forgets holds that have ended. A file that is still there gets a new grace period. */
  public void forgetExpired() {
    execute(
        "DELETE FROM file_holds WHERE name IN (SELECT name FROM file_holds WHERE"
            + " greatest(master_until, copy_until) < now() - "
            + GRACE
            + " FOR UPDATE SKIP LOCKED)");
  }
}
