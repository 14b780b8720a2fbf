package org.attestream.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;

/** The rules' state in maps. Not thread-safe. */
public final class MemoryState implements LogState {
  private record Key(Address party, Object value) {}

  private final Map<FeedName, FeedState> feeds = new HashMap<>();
  private final Map<StreamKey, StreamState> streams = new HashMap<>();
  private final NavigableMap<RecordId, Fact> facts = new TreeMap<>();
  private final Map<Key, RecordId> nonces = new HashMap<>();
  private final Map<Key, RecordId> holdings = new HashMap<>();
  private final Set<Key> distributions = new HashSet<>();
  private final List<Hash> leaves = new ArrayList<>();
  private final List<Marking> markings = new ArrayList<>();
  private final Map<RecordId, RecordId> cancellations = new HashMap<>();
  private final List<Succession> moves = new ArrayList<>();
  private RecordId upgrade;

  /** Takes the leaf hash of the entry that the rules have just admitted. */
  public void appended(Entry entry) {
    leaves.add(entry.leafHash());
  }

  /** A copy that equals another exactly when the states are the same. */
  public List<Object> snapshot() {
    return List.of(
        Map.copyOf(feeds),
        Map.copyOf(streams),
        Map.copyOf(facts),
        Map.copyOf(nonces),
        Map.copyOf(holdings),
        Set.copyOf(distributions),
        List.copyOf(markings),
        Map.copyOf(cancellations),
        List.copyOf(moves),
        upgraded());
  }

  /** The lifecycle records of one kind, oldest first. */
  public List<Fact> facts(Kind kind) {
    return facts.values().stream().filter(fact -> fact.kind() == kind).toList();
  }

  @Override
  public Optional<FeedState> feed(FeedName name) {
    return Optional.ofNullable(feeds.get(name));
  }

  @Override
  public Optional<StreamState> stream(StreamKey key) {
    return Optional.ofNullable(streams.get(key));
  }

  @Override
  public Optional<Fact> fact(RecordId id) {
    return Optional.ofNullable(facts.get(id));
  }

  @Override
  public Optional<RecordId> nonceUse(Address signer, Nonce nonce) {
    return Optional.ofNullable(nonces.get(new Key(signer, nonce)));
  }

  @Override
  public Optional<RecordId> firstHolding(Address holder, Hash payloadHash) {
    return Optional.ofNullable(holdings.get(new Key(holder, payloadHash)));
  }

  @Override
  public boolean distributed(Fact derivative, Address recipient) {
    return distributions.contains(new Key(recipient, derivative.id()));
  }

  @Override
  public Fact deliveryAfter(StreamKey key, RecordId delivery) {
    return facts.tailMap(delivery, false).values().stream()
        .filter(fact -> fact.kind() == Kind.DELIVERY)
        .filter(fact -> key.equals(new StreamKey(fact.feed(), current(fact.holder()))))
        .findFirst()
        .orElseThrow();
  }

  @Override
  public void put(FeedState feed) {
    feeds.put(feed.name(), feed);
  }

  @Override
  public void put(StreamState stream) {
    streams.put(stream.key(), stream);
  }

  @Override
  public void useNonce(Address signer, Nonce nonce, RecordId id) {
    nonces.put(new Key(signer, nonce), id);
  }

  @Override
  public void add(Fact fact, Body body) {
    facts.put(fact.id(), fact);
    holdings.putIfAbsent(new Key(fact.holder(), fact.payloadHash()), fact.id());
    if (fact.kind() == Kind.DISTRIBUTION) {
      distributions.add(new Key(fact.holder(), fact.link()));
    }
  }

  @Override
  public Optional<RecordId> upgraded() {
    return Optional.ofNullable(upgrade);
  }

  @Override
  public void upgrade(RecordId id) {
    upgrade = id;
  }

  @Override
  public Hash leaf(RecordId id) {
    return leaves.get((int) id.value());
  }

  @Override
  public List<Marking> markings(FeedName feed) {
    return markings.stream().filter(marking -> marking.feed().equals(feed)).toList();
  }

  @Override
  public void mark(Marking marking) {
    markings.add(marking);
  }

  @Override
  public Optional<RecordId> cancellation(RecordId record) {
    return Optional.ofNullable(cancellations.get(record));
  }

  @Override
  public void cancel(RecordId record, RecordId by) {
    cancellations.put(record, by);
  }

  @Override
  public boolean received(Address holder, RecordId dataset) {
    return facts(Kind.DELIVERY).stream()
        .anyMatch(fact -> fact.holder().equals(holder) && dataset.equals(fact.link()));
  }

  @Override
  public List<StreamState> streamsOwing(FeedName feed) {
    return streams.values().stream()
        .filter(stream -> stream.key().feed().equals(feed) && stream.owed() != null)
        .toList();
  }

  @Override
  public List<StreamState> streamsOf(Address consumer) {
    return streams.values().stream()
        .filter(stream -> stream.key().consumer().equals(consumer))
        .toList();
  }

  @Override
  public Optional<Succession> moveFrom(Address former) {
    return moves.stream().filter(move -> move.former().equals(former)).findFirst();
  }

  @Override
  public Optional<Succession> moveTo(Address successor) {
    return moves.stream().filter(move -> move.successor().equals(successor)).findFirst();
  }

  @Override
  public void move(Succession succession) {
    moves.add(succession);
  }
}
