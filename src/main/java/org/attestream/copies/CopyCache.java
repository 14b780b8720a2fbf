package org.attestream.copies;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.attestream.copies.internal.FileHolds;
import org.attestream.ledger.internal.ArrayColumn;
import org.attestream.payload.PayloadStore;
import org.attestream.payload.StagedFile;
import org.attestream.record.Hash;
import org.attestream.record.SealKey;
import org.jdbi.v3.core.Jdbi;

/**
 * Bounds the files of the payload store that can be made again. All servers share its table. A file
 * is stored before its row is written and deleted before its row is, so a crash leaves at worst a
 * row without a file, or a file for the sweep. Thread-safe.
 */
public final class CopyCache {
  /** What a file system gives the smallest file. */
  private static final long BLOCK_BYTES = 4096;

  /** A server adds up the table again when it has added this share of the cache's size. */
  private static final int RECOUNTS = 32;

  private static final int FILES_AT_ONCE = 256;

  private record Cached(Hash name, long size) {}

  private final Jdbi jdbi;
  private final PayloadStore payloads;
  private final FileHolds holds;
  private final long capacity;
  private final AtomicLong addedSinceCount = new AtomicLong();
  private volatile long counted;

  public CopyCache(Jdbi jdbi, PayloadStore payloads, long capacity) {
    this.jdbi = jdbi;
    this.payloads = payloads;
    this.holds = new FileHolds(jdbi, payloads);
    this.capacity = capacity;
    this.counted = capacity;
  }

  public FileHolds holds() {
    return holds;
  }

  public long capacity() {
    return capacity;
  }

  /**
   * Stores the file, unless it is larger than the cache and has no hold.
   *
   * @param hold how long it stays whatever the cache's size
   */
  void put(StagedFile file, SealKey copy, Duration hold) throws IOException {
    if (file.size() <= capacity || !hold.isZero()) {
      payloads.keep(file);
      add(file.hash(), file.size(), copy, hold);
    }
  }

  /** Lets the cache drop a stored file, which the caller knows can be made again. */
  private void add(Hash name, long size, SealKey copy, Duration hold) throws IOException {
    long blocks = Math.max(1, (size + BLOCK_BYTES - 1) / BLOCK_BYTES) * BLOCK_BYTES;
    // A lost row costs only room, so the commit need not wait for the disk.
    jdbi.useHandle(
        sql ->
            sql.execute(
                """
                INSERT INTO cached_files SELECT ?, ?, ?, now() + ? * interval '1 second'
                FROM set_config('synchronous_commit', 'off', true)
                ON CONFLICT (name) DO UPDATE SET used = excluded.used\
                """,
                name,
                Recipe.id(copy),
                blocks,
                hold.toSeconds()));
    long added = addedSinceCount.addAndGet(blocks);
    if (counted + added > capacity || added > capacity / RECOUNTS) {
      trim();
    }
  }

  void touch(Hash name, Duration hold) {
    jdbi.useHandle(
        sql ->
            sql.execute(
                "UPDATE cached_files SET used = now() + ? * interval '1 second' FROM"
                    + " set_config('synchronous_commit', 'off', true) WHERE name = ?",
                hold.toSeconds(),
                name));
  }

  /** A copy that its consumer has goes before any that still waits for its own. */
  public void demote(SealKey copy) {
    jdbi.useHandle(
        sql ->
            sql.execute(
                "UPDATE cached_files SET used = now() - interval '1 year' WHERE copy = ?",
                Recipe.id(copy)));
  }

  /** Takes in a delivered copy's file that was stored without a row. It is the first to go. */
  void adopt(Hash name, long size, SealKey copy) throws IOException {
    add(name, size, copy, Duration.ofDays(-365));
  }

  public boolean has(Hash name) {
    return jdbi.withHandle(
        sql ->
            sql.select("SELECT EXISTS (SELECT FROM cached_files WHERE name = ?)", name)
                .mapTo(Boolean.class)
                .one());
  }

  /** The bytes that it takes now. */
  public long size() {
    return jdbi.withHandle(
        sql ->
            sql.select("SELECT coalesce(sum(size), 0) FROM cached_files").mapTo(Long.class).one());
  }

  /** Deletes files of a copy, cached or not, except any that is also a master. */
  void delete(List<Hash> names) throws IOException {
    holds.deleteCopies(names);
    jdbi.useHandle(
        sql ->
            sql.execute(
                "DELETE FROM cached_files WHERE name = ANY (?)",
                ArrayColumn.bytes(names, Hash::bytes)));
  }

  /** Drops all that the cache has of a copy. */
  void drop(SealKey copy) throws IOException {
    while (evict("copy = :copy", Map.of("copy", Recipe.id(copy)), Long.MAX_VALUE) > 0) {
      counted = capacity;
    }
  }

  /** Drops the least recently used files until the rest fit, with a little room to spare. */
  public synchronized void trim() throws IOException {
    addedSinceCount.set(0);
    long total = size();
    if (total > capacity) {
      long target = capacity - capacity / RECOUNTS;
      for (long freed = 1; total > target && freed > 0; total -= freed) {
        freed = evict("used <= now()", Map.of(), total - target);
      }
    }
    counted = total;
  }

  /** Returns the bytes that it freed. The rows stay locked until their files are gone. */
  private long evict(String condition, Map<String, Object> values, long wanted) throws IOException {
    return jdbi.inTransaction(
        sql -> {
          List<Cached> oldest =
              sql.createQuery(
                      "SELECT name, size FROM cached_files WHERE %s ORDER BY used LIMIT %s FOR UPDATE SKIP LOCKED"
                          .formatted(condition, FILES_AT_ONCE))
                  .bindMap(values)
                  .map(
                      row ->
                          new Cached(
                              row.getColumn("name", Hash.class), row.getColumn("size", Long.class)))
                  .list();
          long freed = 0;
          List<Hash> names = new ArrayList<>();
          for (int i = 0; i < oldest.size() && freed < wanted; i++) {
            names.add(oldest.get(i).name);
            freed += oldest.get(i).size;
          }
          delete(names);
          return freed;
        });
  }
}
