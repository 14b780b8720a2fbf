package org.attestream.ledger.internal;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.attestream.merkle.Frontier;
import org.attestream.merkle.Merkle;
import org.attestream.merkle.Nodes;
import org.attestream.merkle.Nodes.Node;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Entry;
import org.attestream.record.Genesis;
import org.attestream.record.Hash;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Terms;
import org.attestream.record.TreeHead;
import org.attestream.record.Upgrade;
import org.attestream.rules.FeedState;
import org.attestream.rules.Rules;
import org.attestream.rules.StreamState;
import org.jdbi.v3.core.Handle;

/** The entries of one append transaction, which must hold the head's lock. */
public final class Batch {
  private final Handle sql;
  private final StoredState state;
  private final Rules rules;
  private final Frontier frontier;
  private final List<RecordRow> rows = new ArrayList<>();

  /** For each row, the tree's hashes that its entry completed. */
  private final List<byte[]> completedHashes = new ArrayList<>();

  /** The old right edge and the new nodes: all that proofs for the new entries need. */
  private final Map<Node, byte[]> nodes = new HashMap<>();

  private Hash lastLeaf;
  private long time;

  public Batch(
      Handle sql,
      AppendState start,
      StoredState.Cache cache,
      Address provider,
      List<Body> expected) {
    this.sql = sql;
    this.state = new StoredState(sql, cache);
    this.rules = new Rules(state, provider);
    this.frontier = new Frontier(start.head().tree().size(), start.subtrees());
    this.lastLeaf = start.lastLeaf();
    this.time = start.head().time();
    state.lookups.setUpgrade(start.head().upgrade());
    List<Node> edge = frontier.positions();
    for (int i = 0; i < edge.size(); i++) {
      nodes.put(edge.get(i), start.subtrees().get(i));
    }
    state.prefetch(expected, provider);
  }

  /** The state after the entries so far. */
  StoredState state() {
    return state;
  }

  RecordId nextId() {
    return new RecordId(frontier.size());
  }

  Hash lastLeaf() {
    return lastLeaf;
  }

  /** Adds the entry that comes next, or throws the rules' refusal and stays as it was. */
  public void add(Entry entry) {
    rules.apply(entry.id(), entry.time(), entry.body());
    lastLeaf = entry.leafHash();
    time = entry.time();
    List<byte[]> completed = frontier.append(lastLeaf.bytes());
    ByteBuffer hashes = ByteBuffer.allocate(completed.size() * Merkle.HASH_LENGTH);
    for (int level = 0; level < completed.size(); level++) {
      nodes.put(new Node(level, entry.id().value() >> level), completed.get(level));
      hashes.put(completed.get(level));
    }
    rows.add(new RecordRow(entry, state.newFacts.get(entry.id())));
    completedHashes.add(hashes.array());
    if (entry.body() instanceof Terms || entry.body() instanceof Preparation) {
      state.lookups.leaves.put(entry.id(), lastLeaf);
    }
  }

  Nodes nodes() {
    Map<Node, byte[]> known = nodes;
    return wanted -> wanted.stream().map(node -> requireNonNull(known.get(node))).toList();
  }

  /** Writes the entries, the tree, the indexes and the head in one statement. */
  public AppendState write() {
    RecordId upgrade = state.upgraded().orElse(null);
    Head head =
        new Head(
            new TreeHead(frontier.size(), new Hash(frontier.root())),
            time,
            upgrade == null ? Genesis.VERSION : Upgrade.LATEST,
            upgrade);
    if (!rows.isEmpty()) {
      Set<Map.Entry<StoredState.NonceKey, RecordId>> nonces = state.newNonces.entrySet();
      Collection<FeedState> feeds = state.changedFeeds.values();
      Collection<StreamState> streams = state.changedStreams.values();
      sql.createUpdate(WRITE)
          .bind("ids", ArrayColumn.ids(rows, row -> row.entry().id()))
          .bind("bytes", ArrayColumn.bytes(rows, row -> row.entry().bytes()))
          .bind("hashes", ArrayColumn.bytes(completedHashes, hashes -> hashes))
          .bind("times", ArrayColumn.longs(rows, row -> row.entry().time()))
          .bind("kinds", ArrayColumn.texts(rows, row -> row.entry().body().kind().base()))
          .bind("feeds", ArrayColumn.texts(rows, RecordRow::feed))
          .bind("holders", ArrayColumn.bytes(rows, RecordRow::holder))
          .bind("senders", ArrayColumn.bytes(rows, RecordRow::sender))
          .bind("payloads", ArrayColumn.bytes(rows, RecordRow::payloadHash))
          .bind("links", ArrayColumn.ids(rows, RecordRow::link))
          .bind("deadlines", ArrayColumn.longs(rows, RecordRow::deadline))
          .bind("used", ArrayColumn.texts(rows, RecordRow::used))
          .bind("subjects", ArrayColumn.ids(rows, RecordRow::subject))
          .bind("files", ArrayColumn.longs(rows, RecordRow::files))
          .bind("licences", ArrayColumn.bytes(rows, RecordRow::licence))
          .bind("signers", ArrayColumn.bytes(nonces, use -> use.getKey().signer().bytes()))
          .bind("nonces", ArrayColumn.bytes(nonces, use -> use.getKey().nonce().bytes()))
          .bind("nonceRecords", ArrayColumn.ids(nonces, Map.Entry::getValue))
          .bind("feedNames", ArrayColumn.texts(feeds, FeedState::name))
          .bind("created", ArrayColumn.ids(feeds, FeedState::created))
          .bind("newest", ArrayColumn.ids(feeds, FeedState::newest))
          .bind("streamFeeds", ArrayColumn.texts(streams, stream -> stream.key().feed()))
          .bind("consumers", ArrayColumn.bytes(streams, stream -> stream.key().consumer().bytes()))
          .bind("statuses", ArrayColumn.texts(streams, StreamState::status))
          .bind("changed", ArrayColumn.ids(streams, StreamState::changed))
          .bind("terms", ArrayColumn.ids(streams, StreamState::terms))
          .bind("windows", ArrayColumn.longs(streams, StreamState::window))
          .bind("early", ArrayColumn.texts(streams, StreamState::early))
          .bind("cursors", ArrayColumn.ids(streams, StreamState::cursor))
          .bind("lastDeliveries", ArrayColumn.ids(streams, StreamState::lastDelivery))
          .bind(
              "owed",
              ArrayColumn.ids(
                  streams, stream -> stream.owed() == null ? null : stream.owed().delivery()))
          .bind(
              "due",
              ArrayColumn.longs(
                  streams, stream -> stream.owed() == null ? null : stream.owed().deadline()))
          .bind("licensed", ArrayColumn.texts(streams, stream -> stream.scope().licensed()))
          .bind("froms", ArrayColumn.ids(streams, stream -> stream.scope().from()))
          .bind("untils", ArrayColumn.longs(streams, stream -> stream.scope().until()))
          .bind("reached", ArrayColumn.ids(streams, StreamState::reached))
          .bind("epochs", ArrayColumn.ids(streams, StreamState::epoch))
          .bind("version", head.version())
          .bindByType("upgrade", upgrade, RecordId.class)
          .bind("size", head.tree().size())
          .bind("time", head.time())
          .bind("root", head.tree().root())
          .execute();
    }
    return new AppendState(head, frontier.subtrees(), lastLeaf);
  }

  private static final String WRITE =
      """
      WITH new_entries AS (
        INSERT INTO entries SELECT * FROM unnest(:ids, :bytes)
      ), new_nodes AS (
        INSERT INTO tree_nodes SELECT * FROM unnest(:ids, :hashes)
      ), new_records AS (
        INSERT INTO records
        SELECT id, time, kind, feed, holder, sender, payload, link, deadline, CAST(used AS bigint[]),
               subject, files, licence
        FROM unnest(:ids, :times, :kinds, :feeds, :holders, :senders, :payloads, :links, :deadlines, :used,
                    :subjects, :files, :licences)
          AS r (id, time, kind, feed, holder, sender, payload, link, deadline, used, subject, files, licence)
        RETURNING id, used
      ), new_uses AS (
        INSERT INTO uses SELECT unnest(used), id FROM new_records
      ), new_nonces AS (
        INSERT INTO nonces SELECT * FROM unnest(:signers, :nonces, :nonceRecords)
      ), new_feeds AS (
        INSERT INTO feeds SELECT * FROM unnest(:feedNames, :created, :newest)
        ON CONFLICT (name) DO UPDATE SET newest = excluded.newest
      ), new_streams AS (
        INSERT INTO streams SELECT * FROM unnest(:streamFeeds, :consumers, :statuses, :changed, :terms,
          :windows, :early, :cursors, :lastDeliveries, :owed, :due,
          CAST(:licensed AS boolean[]), :froms, :untils, :reached, :epochs)
        ON CONFLICT (feed, consumer) DO UPDATE SET
          status = excluded.status, changed = excluded.changed, terms = excluded.terms,
          window_ms = excluded.window_ms, early = excluded.early, after_dataset = excluded.after_dataset,
          last_delivery = excluded.last_delivery, owed = excluded.owed, deadline = excluded.deadline,
          licensed = excluded.licensed, from_dataset = excluded.from_dataset, until_ms = excluded.until_ms,
          reached = excluded.reached, key_epoch = excluded.key_epoch
      )
      UPDATE head SET size = :size, time = :time, root = :root, version = :version, upgrade = :upgrade\
      """;
}
