package org.attestream.audit.state;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
import org.attestream.rules.Rules;
import org.attestream.rules.StreamState;

/** The rules' state: feeds and streams on the heap, and all that grows with each entry in files. */
final class FileLogState implements LogState {
  /** An entry's time, then its fact, if it has one: kind, holder, hash, feed, link and deadline. */
  static final int RECORD_WIDTH = 8 + 1 + Address.LENGTH + Hash.LENGTH + 3 * 8;

  /** A kind is stored as its place here, so this order is part of the format. */
  private static final List<Kind> KINDS =
      List.of(Kind.GENESIS, Kind.PREPARATION, Kind.DELIVERY, Kind.DERIVATIVE, Kind.DISTRIBUTION);

  private final Slots records;
  private final KeyTable keys;
  private final Map<FeedName, FeedState> feeds = new HashMap<>();
  private final Map<Long, FeedName> feedNames = new HashMap<>();
  private final Map<StreamKey, StreamState> streams = new HashMap<>();
  private long size;

  FileLogState(Slots records, KeyTable keys, Saved saved) {
    this.records = records;
    this.keys = keys;
    this.size = saved.head().size();
    saved.feeds().forEach(this::put);
    saved.streams().forEach(this::put);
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
    return List.copyOf(streams.values());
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
            KINDS.get(kind),
            new Address(holder),
            new Hash(hash),
            feed,
            link == 0 ? null : new RecordId(link),
            slot.getLong()));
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
    return keys.get(key('a', stream.consumer(), delivery)).flatMap(this::fact).orElseThrow();
  }

  @Override
  public void put(FeedState feed) {
    feeds.put(feed.name(), feed);
    feedNames.put(feed.created().value(), feed.name());
  }

  @Override
  public void put(StreamState stream) {
    streams.put(stream.key(), stream);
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
        .put((byte) KINDS.indexOf(fact.kind()))
        .put(fact.holder().bytes())
        .put(fact.payloadHash().bytes())
        .putLong(fact.feed() == null ? 0 : Rules.feed(this, fact.feed()).created().value())
        .putLong(link == null ? 0 : link.value())
        .putLong(fact.deadline());
    keys.putIfAbsent(key('h', fact.holder(), fact.payloadHash().bytes()), fact.id());
    if (body instanceof Distribution distribution) {
      keys.putIfAbsent(key('d', fact.holder(), distribution.statement().derivative()), fact.id());
    } else if (body instanceof Delivery delivery && delivery.previous() != null) {
      keys.putIfAbsent(key('a', fact.holder(), delivery.previous()), fact.id());
    }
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
