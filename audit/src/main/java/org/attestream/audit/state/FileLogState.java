package org.attestream.audit.state;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Delivery;
import org.attestream.record.Distribution;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.Nonce;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.rules.Fact;
import org.attestream.rules.FeedState;
import org.attestream.rules.LogState;
import org.attestream.rules.Marking;
import org.attestream.rules.Rules;
import org.attestream.rules.StreamState;
import org.attestream.rules.Succession;
import org.jspecify.annotations.Nullable;

/**
 * The rules' state: feeds, streams, marks and moves on the heap, and all that grows with each entry
 * in files.
 */
final class FileLogState implements LogState {
  /** An entry's time, then its fact, if it has one: kind, holder, hash, feed, link and deadline. */
  static final int RECORD_WIDTH = 8 + 1 + Address.LENGTH + Hash.LENGTH + 3 * 8;

  /** A kind is stored as its place here, so this order is part of the format. */
  private static final List<Kind> KINDS =
      List.of(
          Kind.GENESIS,
          Kind.PREPARATION,
          Kind.DELIVERY,
          Kind.DERIVATIVE,
          Kind.DISTRIBUTION,
          Kind.FOLDER);

  /** Stands for the party in a key that concerns a record alone. */
  private static final Address NOBODY = new Address(new byte[Address.LENGTH]);

  private final Slots records;
  private final KeyTable keys;
  private final FileTree tree;
  private final Map<FeedName, FeedState> feeds = new HashMap<>();
  private final Map<Long, FeedName> feedNames = new HashMap<>();
  private final Map<FeedName, Map<Address, StreamState>> streams = new HashMap<>();
  private final Map<FeedName, List<Marking>> markings = new HashMap<>();
  private final Map<Address, Succession> movesFrom = new HashMap<>();
  private final Map<Address, Succession> movesTo = new HashMap<>();
  private @Nullable RecordId upgrade;
  private long size;

  FileLogState(Slots records, KeyTable keys, FileTree tree, Saved saved) {
    this.records = records;
    this.keys = keys;
    this.tree = tree;
    this.upgrade = saved.upgrade();
    this.size = saved.head().size();
    saved.feeds().forEach(this::put);
    saved.streams().forEach(this::put);
    saved.markings().forEach(this::mark);
    saved.moves().forEach(this::move);
  }

  /** Adds the keys for {@link #received}, which a state of format 1 lacks. */
  void indexDeliveries() {
    for (long id = 0; id < size; id++) {
      fact(new RecordId(id)).filter(fact -> fact.kind() == Kind.DELIVERY).ifPresent(this::receive);
    }
  }

  /** The entries that created feeds whose marks are not known, as in a state of format 1. */
  List<RecordId> feedsWithoutMarks() {
    return feeds.values().stream()
        .filter(feed -> !markings.containsKey(feed.name()))
        .map(FeedState::created)
        .sorted()
        .toList();
  }

  /** How many entries were begun. */
  long size() {
    return size;
  }

  /** Starts the next entry's slot, over whatever an unfinished audit left there. */
  void begin(long time) {
    records.at(size++).putLong(time).put((byte) 0);
  }

  long time(long index) {
    return records.at(index).getLong();
  }

  List<FeedState> feeds() {
    return List.copyOf(feeds.values());
  }

  List<StreamState> streams() {
    return streams.values().stream().flatMap(feed -> feed.values().stream()).toList();
  }

  List<Marking> allMarkings() {
    return markings.values().stream().flatMap(List::stream).toList();
  }

  List<Succession> moves() {
    return List.copyOf(movesFrom.values());
  }

  @Override
  public Optional<FeedState> feed(FeedName name) {
    return Optional.ofNullable(feeds.get(name));
  }

  @Override
  public Optional<StreamState> stream(StreamKey key) {
    return Optional.ofNullable(streams.getOrDefault(key.feed(), Map.of()).get(key.consumer()));
  }

  @Override
  public Optional<Fact> fact(RecordId id) {
    if (id.value() >= size) {
      return Optional.empty();
    }
    ByteBuffer slot = records.at(id.value()).position(8);
    int kind = slot.get();
    if (kind == 0) {
      return Optional.empty();
    }
    byte[] holder = new byte[Address.LENGTH];
    byte[] hash = new byte[Hash.LENGTH];
    FeedName feed = feedNames.get(slot.get(holder).get(hash).getLong());
    long link = slot.getLong();
    return Optional.of(
        new Fact(
            id,
            KINDS.get(kind).base(),
            new Address(holder),
            new Hash(hash),
            feed,
            link == 0 ? null : new RecordId(link),
            slot.getLong(),
            KINDS.get(kind) == Kind.FOLDER));
  }

  @Override
  public Optional<RecordId> nonceUse(Address signer, Nonce nonce) {
    return keys.get(key('n', signer, nonce.bytes()));
  }

  @Override
  public Optional<RecordId> firstHolding(Address holder, Hash payloadHash) {
    return keys.get(key('h', holder, payloadHash.bytes()));
  }

  @Override
  public boolean distributed(Fact derivative, Address recipient) {
    return keys.get(key('d', recipient, derivative.id())).isPresent();
  }

  @Override
  public Fact deliveryAfter(StreamKey stream, RecordId delivery) {
    return addresses(stream.consumer()).stream()
        .flatMap(address -> keys.get(key('a', address, delivery)).stream())
        .findFirst()
        .flatMap(this::fact)
        .orElseThrow();
  }

  @Override
  public void put(FeedState feed) {
    feeds.put(feed.name(), feed);
    feedNames.put(feed.created().value(), feed.name());
  }

  @Override
  public void put(StreamState stream) {
    streams
        .computeIfAbsent(stream.key().feed(), feed -> new HashMap<>())
        .put(stream.key().consumer(), stream);
  }

  @Override
  public void useNonce(Address signer, Nonce nonce, RecordId id) {
    keys.putIfAbsent(key('n', signer, nonce.bytes()), id);
  }

  @Override
  public void add(Fact fact, Body body) {
    RecordId link = fact.link();
    records
        .at(fact.id().value())
        .position(8)
        .put((byte) KINDS.indexOf(fact.folder() ? Kind.FOLDER : fact.kind()))
        .put(fact.holder().bytes())
        .put(fact.payloadHash().bytes())
        .putLong(fact.feed() == null ? 0 : Rules.feed(this, fact.feed()).created().value())
        .putLong(link == null ? 0 : link.value())
        .putLong(fact.deadline());
    keys.putIfAbsent(key('h', fact.holder(), fact.payloadHash().bytes()), fact.id());
    if (body instanceof Distribution distribution) {
      keys.putIfAbsent(key('d', fact.holder(), distribution.statement().derivative()), fact.id());
    } else if (body instanceof Delivery delivery) {
      receive(fact);
      if (delivery.previous() != null) {
        keys.putIfAbsent(key('a', fact.holder(), delivery.previous()), fact.id());
      }
    }
  }

  private void receive(Fact delivery) {
    keys.putIfAbsent(
        key('r', delivery.holder(), Objects.requireNonNull(delivery.link())), delivery.id());
  }

  @Override
  public boolean received(Address holder, RecordId dataset) {
    return keys.get(key('r', holder, dataset)).isPresent();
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
    return tree.leaf(id.value());
  }

  @Override
  public List<Marking> markings(FeedName feed) {
    return List.copyOf(markings.getOrDefault(feed, List.of()));
  }

  @Override
  public void mark(Marking marking) {
    markings.computeIfAbsent(marking.feed(), feed -> new ArrayList<>()).add(marking);
  }

  /** Nothing is cancelled before the upgrade, so a log of version 1 is spared the lookup. */
  @Override
  public Optional<RecordId> cancellation(RecordId record) {
    return upgrade == null ? Optional.empty() : keys.get(key('c', NOBODY, record));
  }

  @Override
  public void cancel(RecordId record, RecordId by) {
    keys.putIfAbsent(key('c', NOBODY, record), by);
  }

  @Override
  public List<StreamState> streamsOwing(FeedName feed) {
    return streams.getOrDefault(feed, Map.of()).values().stream()
        .filter(stream -> stream.owed() != null)
        .toList();
  }

  @Override
  public List<StreamState> streamsOf(Address consumer) {
    return streams.values().stream()
        .flatMap(feed -> Optional.ofNullable(feed.get(consumer)).stream())
        .toList();
  }

  @Override
  public Optional<Succession> moveFrom(Address former) {
    return Optional.ofNullable(movesFrom.get(former));
  }

  @Override
  public Optional<Succession> moveTo(Address successor) {
    return Optional.ofNullable(movesTo.get(successor));
  }

  @Override
  public void move(Succession succession) {
    movesFrom.put(succession.former(), succession);
    movesTo.put(succession.successor(), succession);
  }

  private static byte[] key(char purpose, Address party, RecordId id) {
    return key(purpose, party, ByteBuffer.allocate(8).putLong(id.value()).array());
  }

  private static byte[] key(char purpose, Address party, byte[] value) {
    return ByteBuffer.allocate(1 + Address.LENGTH + value.length)
        .put((byte) purpose)
        .put(party.bytes())
        .put(value)
        .array();
  }
}
