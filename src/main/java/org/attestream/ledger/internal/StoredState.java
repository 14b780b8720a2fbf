package org.attestream.ledger.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Distribution;
import org.attestream.record.Endorsed;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.StreamChange;
import org.attestream.record.StreamKey;
import org.attestream.rules.Fact;
import org.attestream.rules.FeedState;
import org.attestream.rules.LogState;
import org.attestream.rules.Marking;
import org.attestream.rules.StreamState;
import org.attestream.rules.Succession;
import org.jdbi.v3.core.Handle;

/**
 * The rules' state as one connection sees it, with the changes of a batch on top until {@link
 * Batch} writes them. A miss is one query; {@link #prefetch} only saves round trips.
 */
public final class StoredState implements LogState {
  record NonceKey(Address signer, Nonce nonce) {}

  private record Holding(Address holder, Hash payloadHash) {}

  /** What was read or written, which holds for as long as nobody else appends. Not thread-safe. */
  public static final class Cache {
    private static final int MOST_VALUES = 50_000;

    private final Map<FeedName, Optional<FeedState>> feeds = new HashMap<>();
    private final Map<StreamKey, Optional<StreamState>> streams = new HashMap<>();
    private final Map<RecordId, Optional<Fact>> facts = new HashMap<>();
    private final Lookups lookups = new Lookups();

    /**
     * Call it between batches only: within one, these maps hold changes that are not stored yet.
     */
    void trim() {
      Stream.concat(Stream.<Map<?, ?>>of(feeds, streams, facts), lookups.maps().stream())
          .filter(values -> values.size() > MOST_VALUES)
          .forEach(Map::clear);
    }
  }

  private final Handle sql;
  final Lookups lookups;
  private final Map<FeedName, Optional<FeedState>> feeds;
  private final Map<StreamKey, Optional<StreamState>> streams;
  private final Map<RecordId, Optional<Fact>> facts;
  private final Map<NonceKey, Optional<RecordId>> nonces = new HashMap<>();
  private final Map<Holding, Optional<RecordId>> holdings = new HashMap<>();
  private final Map<Holding, RecordId> newHoldings = new HashMap<>();

  final Map<FeedName, FeedState> changedFeeds = new HashMap<>();
  final Map<StreamKey, StreamState> changedStreams = new HashMap<>();
  final Map<RecordId, Fact> newFacts = new LinkedHashMap<>();
  final Map<NonceKey, RecordId> newNonces = new HashMap<>();

  public StoredState(Handle sql) {
    this(sql, new Cache());
  }

  StoredState(Handle sql, Cache cache) {
    this.sql = sql;
    this.lookups = cache.lookups;
    this.feeds = cache.feeds;
    this.streams = cache.streams;
    this.facts = cache.facts;
  }

  /** Loads what the rules will ask about these bodies, in a few queries however many they are. */
  void prefetch(List<Body> bodies, Address provider) {
    List<RecordId> linked = new ArrayList<>();
    List<NonceKey> usedNonces = new ArrayList<>();
    List<Holding> reported = new ArrayList<>();
    List<StreamKey> touched = new ArrayList<>();
    List<RecordId> bound = new ArrayList<>();
    for (Body body : bodies) {
      if (body instanceof Endorsed endorsed) {
        endorsed
            .signers()
            .forEach(signer -> usedNonces.add(new NonceKey(signer, endorsed.statement().nonce())));
      }
      if (body instanceof Preparation preparation) {
        usedNonces.add(new NonceKey(provider, preparation.nonce()));
      } else if (body instanceof StreamChange change) {
        touched.add(change.stream());
      } else if (body instanceof Delivery delivery) {
        touched.add(delivery.stream());
        linked.add(delivery.statement().preparation());
        if (delivery.statement().binding() != null) {
          bound.addAll(List.of(delivery.statement().preparation(), delivery.statement().terms()));
        }
      } else if (body instanceof Derivative derivative) {
        Report report = derivative.statement();
        linked.addAll(report.used());
        Optional.ofNullable(report.parent()).ifPresent(linked::add);
        reported.add(new Holding(report.creator(), report.payloadHash()));
      } else if (body instanceof Distribution distribution) {
        linked.add(distribution.statement().derivative());
      }
    }
    loadFacts(linked);
    for (RecordId id : linked) {
      fact(id)
          .filter(fact -> fact.kind() == Kind.DELIVERY)
          .ifPresent(
              fact -> touched.add(new StreamKey(requireNonNull(fact.feed()), fact.holder())));
    }
    loadStreams(touched);
    loadFirstUses(usedNonces, reported);
    lookups.loadLeaves(sql, bound);
    lookups.loadMoves(
        sql,
        Stream.concat(
                usedNonces.stream().map(NonceKey::signer),
                touched.stream().map(StreamKey::consumer))
            .toList());
  }

  /** The keys not loaded yet, which count as absent until a query says otherwise. */
  private static <K, V> List<K> missing(Map<K, Optional<V>> known, List<K> keys) {
    List<K> missing = new ArrayList<>();
    for (K key : keys) {
      if (known.putIfAbsent(key, Optional.empty()) == null) {
        missing.add(key);
      }
    }
    return missing;
  }

  // The lookups below are lateral with a limit, so that they probe their index once for each
  // key even when a plan was cached while the table was small.

  private void loadFacts(List<RecordId> ids) {
    List<RecordId> keys = missing(facts, ids);
    if (!keys.isEmpty()) {
      sql.select(
"""
SELECT r.* FROM unnest(:ids) AS k (id), LATERAL (SELECT * FROM records WHERE id = k.id LIMIT 1) r
WHERE r.payload_hash IS NOT NULL
""")
          .bind("ids", ArrayColumn.ids(keys, id -> id))
          .mapTo(Fact.class)
          .forEach(fact -> facts.put(fact.id(), Optional.of(fact)));
    }
  }

  private void loadStreams(List<StreamKey> wanted) {
    List<StreamKey> keys = missing(streams, wanted);
    if (!keys.isEmpty()) {
      sql.select(
              """
              SELECT s.* FROM unnest(:feeds, :consumers) AS k (feed, consumer),
              LATERAL (SELECT * FROM streams WHERE feed = k.feed AND consumer = k.consumer LIMIT 1) s\
              """)
          .bind("feeds", ArrayColumn.texts(keys, StreamKey::feed))
          .bind("consumers", ArrayColumn.bytes(keys, key -> key.consumer().bytes()))
          .mapTo(StreamState.class)
          .forEach(stream -> streams.put(stream.key(), Optional.of(stream)));
    }
  }

  /** "id + 0" keeps the planner from walking an index in id order instead. */
  private void loadFirstUses(List<NonceKey> wantedNonces, List<Holding> wantedHoldings) {
    List<NonceKey> used = missing(nonces, wantedNonces);
    List<Holding> held = missing(holdings, wantedHoldings);
    if (used.isEmpty() && held.isEmpty()) {
      return;
    }
    record Found(boolean nonce, int place, RecordId id) {}
    sql.select(
            """
            SELECT true AS nonce, k.n, u.record AS id
            FROM unnest(:signers, :nonces) WITH ORDINALITY AS k (signer, nonce, n),
              LATERAL (SELECT record FROM nonces WHERE nonce = k.nonce AND signer = k.signer LIMIT 1) u
            UNION ALL
            SELECT false, k.n, r.id
            FROM unnest(:holders, :hashes) WITH ORDINALITY AS k (holder, hash, n),
              LATERAL (SELECT id FROM records WHERE payload_hash = k.hash AND holder = k.holder ORDER BY id + 0 LIMIT 1) r
            """)
        .bind("signers", ArrayColumn.bytes(used, key -> key.signer.bytes()))
        .bind("nonces", ArrayColumn.bytes(used, key -> key.nonce.bytes()))
        .bind("holders", ArrayColumn.bytes(held, key -> key.holder.bytes()))
        .bind("hashes", ArrayColumn.bytes(held, key -> key.payloadHash.bytes()))
        .map(
            row ->
                new Found(
                    row.getColumn("nonce", Boolean.class),
                    row.getColumn("n", Integer.class) - 1,
                    row.getColumn("id", RecordId.class)))
        .forEach(
            found -> {
              if (found.nonce) {
                nonces.put(used.get(found.place), Optional.of(found.id));
              } else {
                holdings.put(held.get(found.place), Optional.of(found.id));
              }
            });
  }

  @Override
  public Optional<FeedState> feed(FeedName name) {
    return feeds.computeIfAbsent(
        name,
        key ->
            sql.select("SELECT * FROM feeds WHERE name = ?", key).mapTo(FeedState.class).findOne());
  }

  @Override
  public Optional<StreamState> stream(StreamKey key) {
    loadStreams(List.of(key));
    return requireNonNull(streams.get(key));
  }

  @Override
  public Optional<Fact> fact(RecordId id) {
    loadFacts(List.of(id));
    return requireNonNull(facts.get(id));
  }

  @Override
  public Optional<RecordId> nonceUse(Address signer, Nonce nonce) {
    NonceKey key = new NonceKey(signer, nonce);
    loadFirstUses(List.of(key), List.of());
    return requireNonNull(nonces.get(key));
  }

  @Override
  public Optional<RecordId> firstHolding(Address holder, Hash payloadHash) {
    Holding key = new Holding(holder, payloadHash);
    loadFirstUses(List.of(), List.of(key));
    return requireNonNull(holdings.get(key)).or(() -> Optional.ofNullable(newHoldings.get(key)));
  }

  @Override
  public boolean distributed(Fact derivative, Address recipient) {
    return linked(Kind.DISTRIBUTION, derivative.id(), recipient);
  }

  @Override
  public boolean received(Address holder, RecordId dataset) {
    return linked(Kind.DELIVERY, dataset, holder);
  }

  private boolean linked(Kind kind, RecordId link, Address holder) {
    return newFacts.values().stream()
            .anyMatch(
                fact ->
                    fact.kind() == kind && link.equals(fact.link()) && fact.holder().equals(holder))
        || sql.select(
                "SELECT EXISTS (SELECT FROM records WHERE link = ? AND holder = ? AND kind = ?)",
                link,
                holder,
                kind.toString())
            .mapTo(Boolean.class)
            .one();
  }

  /** Whether the log holds any delivery. Each stream remembers its last. */
  boolean hasDelivery() {
    return changedStreams.values().stream().anyMatch(stream -> stream.lastDelivery() != null)
        || sql.select("SELECT EXISTS (SELECT FROM streams WHERE last_delivery IS NOT NULL)")
            .mapTo(Boolean.class)
            .one();
  }

  @Override
  public Fact deliveryAfter(StreamKey key, RecordId delivery) {
    return addresses(key.consumer()).stream()
        .flatMap(holder -> deliveryAfter(holder, key.feed(), delivery).stream())
        .min(Comparator.comparing(Fact::id))
        .orElseThrow();
  }

  private Optional<Fact> deliveryAfter(Address holder, FeedName feed, RecordId delivery) {
    return sql.select(
            "SELECT * FROM records WHERE kind = 'delivery' AND holder = ? AND feed = ? AND id > ?"
                + " ORDER BY id LIMIT 1",
            holder,
            feed,
            delivery)
        .mapTo(Fact.class)
        .findOne()
        .or(
            () ->
                newFacts.values().stream()
                    .filter(
                        fact -> fact.kind() == Kind.DELIVERY && fact.id().compareTo(delivery) > 0)
                    .filter(fact -> fact.holder().equals(holder) && feed.equals(fact.feed()))
                    .findFirst());
  }

  @Override
  public List<StreamState> streamsOwing(FeedName feed) {
    List<StreamState> owing =
        streams(
            "feed = ? AND owed IS NOT NULL",
            feed,
            stream -> stream.key().feed().equals(feed) && stream.owed() != null);
    loadFacts(owing.stream().map(stream -> requireNonNull(stream.owed()).delivery()).toList());
    return owing;
  }

  @Override
  public List<StreamState> streamsOf(Address consumer) {
    return streams("consumer = ?", consumer, stream -> stream.key().consumer().equals(consumer));
  }

  /** The condition and the predicate say the same: one of stored streams, one of changed ones. */
  private List<StreamState> streams(
      String condition, Object argument, Predicate<StreamState> wanted) {
    Map<StreamKey, StreamState> found = new HashMap<>();
    sql.select("SELECT * FROM streams WHERE " + condition, argument)
        .mapTo(StreamState.class)
        .forEach(stream -> found.put(stream.key(), stream));
    found.putAll(changedStreams);
    return found.values().stream().filter(wanted).toList();
  }

  @Override
  public void put(FeedState feed) {
    feeds.put(feed.name(), Optional.of(feed));
    changedFeeds.put(feed.name(), feed);
  }

  @Override
  public void put(StreamState stream) {
    streams.put(stream.key(), Optional.of(stream));
    changedStreams.put(stream.key(), stream);
  }

  @Override
  public void useNonce(Address signer, Nonce nonce, RecordId id) {
    nonces.put(new NonceKey(signer, nonce), Optional.of(id));
    newNonces.put(new NonceKey(signer, nonce), id);
  }

  @Override
  public void add(Fact fact, Body body) {
    facts.put(fact.id(), Optional.of(fact));
    newFacts.put(fact.id(), fact);
    newHoldings.putIfAbsent(new Holding(fact.holder(), fact.payloadHash()), fact.id());
  }

  @Override
  public Optional<RecordId> upgraded() {
    return lookups.upgrade(sql);
  }

  @Override
  public void upgrade(RecordId id) {
    lookups.setUpgrade(id);
  }

  @Override
  public Hash leaf(RecordId id) {
    lookups.loadLeaves(sql, List.of(id));
    return requireNonNull(lookups.leaves.get(id));
  }

  @Override
  public List<Marking> markings(FeedName feed) {
    return List.copyOf(lookups.markings(sql, feed));
  }

  @Override
  public void mark(Marking marking) {
    lookups.markings(sql, marking.feed()).add(marking);
  }

  @Override
  public Optional<RecordId> cancellation(RecordId record) {
    return lookups.cancellation(sql, record);
  }

  @Override
  public void cancel(RecordId record, RecordId by) {
    lookups.cancellations.put(record, Optional.of(by));
  }

  @Override
  public Optional<Succession> moveFrom(Address former) {
    return lookups.moves(sql, former).stream()
        .filter(move -> move.former().equals(former))
        .findFirst();
  }

  @Override
  public Optional<Succession> moveTo(Address successor) {
    return lookups.moves(sql, successor).stream()
        .filter(move -> move.successor().equals(successor))
        .findFirst();
  }

  @Override
  public void move(Succession succession) {
    lookups.moves(sql, succession.former()).add(succession);
    lookups.moves(sql, succession.successor()).add(succession);
  }
}
