package org.attestream.ledger.internal;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.attestream.merkle.Frontier;
import org.attestream.merkle.Merkle;
import org.attestream.merkle.Nodes;
import org.attestream.merkle.Nodes.Node;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Derivative;
import org.attestream.record.Distribution;
import org.attestream.record.Entry;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.RecordId;
import org.attestream.record.StreamChange;
import org.attestream.record.TreeHead;
import org.attestream.rules.Fact;
import org.attestream.rules.FeedState;
import org.attestream.rules.Rules;
import org.attestream.rules.StreamState;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;

/** The entries of one append transaction, which must hold the head's lock. */
public final class Batch {
  private final Handle sql;
  private final StoredState state;
  private final Rules rules;
  private final Frontier frontier;
  private final List<Row> rows = new ArrayList<>();

  /** The old right edge and the new nodes: all that proofs for the new entries need. */
  private final Map<Node, byte[]> nodes = new HashMap<>();

  private Hash lastLeaf;
  private long time;

  /** An entry with its rows of {@code tree_nodes} and {@code records}. */
  @SuppressWarnings("ArrayRecordComponent") // Rows are never compared.
  private record Row(Entry entry, byte[] hashes, @Nullable Fact fact) {
    @Nullable FeedName feed() {
      if (entry.body() instanceof StreamChange change) {
        return change.stream().feed();
      }
      return entry.body() instanceof Feed feed ? feed.name() : fact == null ? null : fact.feed();
    }

    byte @Nullable [] holder() {
      if (entry.body() instanceof StreamChange change) {
        return change.stream().consumer().bytes();
      }
      return fact == null ? null : fact.holder().bytes();
    }

    byte @Nullable [] sender() {
      return entry.body() instanceof Distribution distribution
          ? distribution.statement().creator().bytes()
          : null;
    }

    @Nullable String used() {
      return entry.body() instanceof Derivative derivative
          ? derivative.statement().used().stream()
              .map(RecordId::toString)
              .collect(Collectors.joining(",", "{", "}"))
          : null;
    }
  }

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
    List<Node> edge = frontier.positions();
    for (int i = 0; i < edge.size(); i++) {
      nodes.put(edge.get(i), start.subtrees().get(i));
    }
    state.prefetch(expected, provider);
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
    rows.add(new Row(entry, hashes.array(), state.newFacts.get(entry.id())));
  }

  Nodes nodes() {
    Map<Node, byte[]> known = nodes;
    return wanted -> wanted.stream().map(node -> requireNonNull(known.get(node))).toList();
  }

  /** Writes the entries, the tree, the indexes and the head in one statement. */
  public AppendState write() {
    Head head = new Head(new TreeHead(frontier.size(), new Hash(frontier.root())), time);
    if (!rows.isEmpty()) {
      Set<Map.Entry<StoredState.NonceKey, RecordId>> nonces = state.newNonces.entrySet();
      Collection<FeedState> feeds = state.changedFeeds.values();
      Collection<StreamState> streams = state.changedStreams.values();
      sql.createUpdate(WRITE)
          .bind("ids", ArrayColumn.ids(rows, row -> row.entry.id()))
          .bind("bytes", ArrayColumn.bytes(rows, row -> row.entry.bytes()))
          .bind("hashes", ArrayColumn.bytes(rows, Row::hashes))
          .bind("times", ArrayColumn.longs(rows, row -> row.entry.time()))
          .bind("kinds", ArrayColumn.texts(rows, row -> row.entry.body().kind()))
          .bind("feeds", ArrayColumn.texts(rows, Row::feed))
          .bind("holders", ArrayColumn.bytes(rows, Row::holder))
          .bind("senders", ArrayColumn.bytes(rows, Row::sender))
          .bind(
              "payloads",
              ArrayColumn.bytes(
                  rows, row -> row.fact == null ? null : row.fact.payloadHash().bytes()))
          .bind("links", ArrayColumn.ids(rows, row -> row.fact == null ? null : row.fact.link()))
          .bind(
              "deadlines",
              ArrayColumn.longs(rows, row -> row.fact == null ? 0 : row.fact.deadline()))
          .bind("used", ArrayColumn.texts(rows, Row::used))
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
        SELECT id, time, kind, feed, holder, sender, payload, link, nullif(deadline, 0), CAST(used AS bigint[])
        FROM unnest(:ids, :times, :kinds, :feeds, :holders, :senders, :payloads, :links, :deadlines, :used)
          AS r (id, time, kind, feed, holder, sender, payload, link, deadline, used)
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
          :windows, :early, :cursors, :lastDeliveries, :owed, :due)
        ON CONFLICT (feed, consumer) DO UPDATE SET
          status = excluded.status, changed = excluded.changed, terms = excluded.terms,
          window_ms = excluded.window_ms, early = excluded.early, after_dataset = excluded.after_dataset,
          last_delivery = excluded.last_delivery, owed = excluded.owed, deadline = excluded.deadline
      )
      UPDATE head SET size = :size, time = :time, root = :root\
      """;
}
