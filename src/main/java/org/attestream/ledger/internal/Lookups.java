package org.attestream.ledger.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.attestream.record.Address;
import org.attestream.record.Entry;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Move;
import org.attestream.record.RecordId;
import org.attestream.rules.Marking;
import org.attestream.rules.Succession;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/**
 * The part of the rules' state that version 2 added, as it was read or written. It is all indexed
 * in {@code records}, so a batch has nothing more to write. Not thread-safe.
 */
final class Lookups {
  final Map<RecordId, Hash> leaves = new HashMap<>();
  final Map<RecordId, Optional<RecordId>> cancellations = new HashMap<>();
  private final Map<FeedName, List<Marking>> markings = new HashMap<>();
  private final Map<Address, List<Succession>> moves = new HashMap<>();
  private boolean upgradeIsKnown;
  private @Nullable RecordId upgrade;

  List<Map<?, ?>> maps() {
    return List.of(leaves, cancellations, markings, moves);
  }

  void setUpgrade(@Nullable RecordId id) {
    upgrade = id;
    upgradeIsKnown = true;
  }

  Optional<RecordId> upgrade(Handle sql) {
    if (!upgradeIsKnown) {
      setUpgrade(Head.read(sql).upgrade());
    }
    return Optional.ofNullable(upgrade);
  }

  /** A log of version 1 has no cancellation and no move, so it is spared the queries. */
  private boolean atVersionOne() {
    return upgradeIsKnown && upgrade == null;
  }

  void loadLeaves(Handle sql, Collection<RecordId> ids) {
    List<RecordId> missing = ids.stream().filter(id -> !leaves.containsKey(id)).distinct().toList();
    if (!missing.isEmpty()) {
      sql.select(
              """
              SELECT k.id, substring(n.hashes FOR 32) AS leaf
              FROM unnest(:ids) AS k (id), LATERAL (SELECT hashes FROM tree_nodes WHERE id = k.id LIMIT 1) n\
              """)
          .bind("ids", ArrayColumn.ids(missing, id -> id))
          .map(
              row ->
                  Map.entry(row.getColumn("id", RecordId.class), row.getColumn("leaf", Hash.class)))
          .forEach(found -> leaves.put(found.getKey(), found.getValue()));
    }
  }

  Optional<RecordId> cancellation(Handle sql, RecordId record) {
    return cancellations.computeIfAbsent(
        record,
        key ->
            atVersionOne()
                ? Optional.empty()
                : sql.select(
                        "SELECT id FROM records WHERE subject = ? AND kind IN ('withdrawal',"
                            + " 'credit')",
                        key)
                    .mapTo(RecordId.class)
                    .findOne());
  }

  /** Oldest first. The caller may add to it. */
  List<Marking> markings(Handle sql, FeedName feed) {
    return markings.computeIfAbsent(
        feed,
        key ->
            sql.select(
                    """
                    SELECT (SELECT bytes FROM entries WHERE id = r.id) FROM records r
                    WHERE feed = ? AND kind IN ('feed', 'feed-mark') ORDER BY id + 0\
                    """,
                    key)
                .mapTo(Entry.class)
                .map(entry -> new Marking(feed, entry.id(), Feed.of(entry.body()).opaque()))
                .collect(Collectors.toCollection(ArrayList::new)));
  }

  /** The moves from and to the address: two at most. The caller may add to it. */
  List<Succession> moves(Handle sql, Address party) {
    loadMoves(sql, List.of(party));
    return requireNonNull(moves.get(party));
  }

  void loadMoves(Handle sql, Collection<Address> parties) {
    List<Address> missing = new ArrayList<>();
    for (Address party : parties) {
      if (moves.putIfAbsent(party, new ArrayList<>(0)) == null) {
        missing.add(party);
      }
    }
    if (missing.isEmpty() || atVersionOne()) {
      return;
    }
    sql.select(
            """
            SELECT k.party, (SELECT bytes FROM entries WHERE id = m.id) AS bytes
            FROM unnest(:parties) AS k (party), LATERAL (
              SELECT id FROM records WHERE kind = 'move' AND holder = k.party
              UNION ALL
              SELECT id FROM records WHERE kind = 'move' AND sender = k.party) m\
            """)
        .bind("parties", ArrayColumn.bytes(missing, Address::bytes))
        .map(
            row ->
                Map.entry(
                    row.getColumn("party", Address.class), row.getColumn("bytes", Entry.class)))
        .forEach(
            found ->
                requireNonNull(moves.get(found.getKey()))
                    .add(Succession.of(found.getValue().id(), (Move) found.getValue().body())));
  }
}
