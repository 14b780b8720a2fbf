package org.attestream.rules;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.attestream.merkle.MemoryTree;
import org.attestream.record.Address;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Body;
import org.attestream.record.Checkpoint;
import org.attestream.record.Consent;
import org.attestream.record.Credit;
import org.attestream.record.Decline;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Distribution;
import org.attestream.record.Domain;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Genesis;
import org.attestream.record.Handover;
import org.attestream.record.Hash;
import org.attestream.record.InclusionProof;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.attestream.record.Licence;
import org.attestream.record.LogSigner;
import org.attestream.record.Money;
import org.attestream.record.Move;
import org.attestream.record.NewAnchorTarget;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.SealKey;
import org.attestream.record.Signature;
import org.attestream.record.SigningKey;
import org.attestream.record.Skip;
import org.attestream.record.Statement;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.record.Transfer;
import org.attestream.record.TreeHead;
import org.attestream.record.Trust;
import org.attestream.record.Upgrade;
import org.attestream.record.Validity;
import org.attestream.record.Withdrawal;
import org.jspecify.annotations.Nullable;

/**
 * A signed log in memory, with fixed keys and a clock that tests move. The same calls give the same
 * bytes. It starts with its genesis, and takes only what the rules admit.
 */
public final class MemoryLog {
  public static final SigningKey PROVIDER = key("provider");
  public static final SigningKey ALICE = key("alice");
  public static final SigningKey BOB = key("bob");
  public static final SigningKey CAROL = key("carol");
  public static final List<SigningKey> PARTIES = List.of(ALICE, BOB, CAROL);

  /** Keys that no party starts with, to move to. */
  public static final List<SigningKey> SPARES =
      IntStream.range(0, 6).mapToObj(i -> key("spare " + i)).toList();

  public static final Licence LICENCE = new Licence(hash("Do not redistribute."), "Data licence");
  public static final LogSigner SIGNER =
      new LogSigner("data.example.com/log", hash("log key").bytes());
  public static final Domain DOMAIN = new Domain(SIGNER.key());

  private final MemoryState state = new MemoryState();
  private final Rules rules = new Rules(state, PROVIDER.address());
  private final MemoryTree tree = new MemoryTree();
  private final List<Entry> entries = new ArrayList<>();
  private long now = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
  private long drawn;

  public MemoryLog() {
    append(new Genesis(SIGNER.key(), PROVIDER.address()));
  }

  public static Hash hash(String text) {
    return Hash.sha256(text.getBytes(UTF_8));
  }

  private static SigningKey key(String name) {
    return new SigningKey(hash(name).bytes());
  }

  /** The key of a party or a spare one. */
  public static SigningKey keyOf(Address party) {
    return Stream.concat(PARTIES.stream(), SPARES.stream())
        .filter(key -> key.address().equals(party))
        .findFirst()
        .orElseThrow();
  }

  private static Signature sign(Address party, Statement statement) {
    return keyOf(party).sign(statement.digest(DOMAIN));
  }

  public static Skip signed(Decline decline) {
    return new Skip(decline, sign(decline.consumer(), decline));
  }

  public static Move signed(Handover handover, boolean cosigned) {
    Hash digest = handover.digest(DOMAIN);
    return new Move(
        handover,
        keyOf(handover.successor()).sign(digest),
        cosigned ? keyOf(handover.former()).sign(digest) : null);
  }

  public static Derivative signed(Report report) {
    return new Derivative(report, sign(report.creator(), report));
  }

  public static Distribution signed(Transfer transfer) {
    return new Distribution(
        transfer, sign(transfer.creator(), transfer), sign(transfer.recipient(), transfer));
  }

  public Delivery signed(FeedName feed, @Nullable RecordId previous, Consent consent) {
    return new Delivery(
        feed,
        previous,
        new SealKey(freshHash().bytes()),
        consent,
        sign(consent.consumer(), consent));
  }

  /** Applies the rules, which may throw a {@link Refusal}, then signs and appends. */
  public RecordId append(Body body) {
    RecordId id = new RecordId(entries.size());
    rules.apply(id, now, body);
    Hash prev = entries.isEmpty() ? Hash.ZERO : entries.get(entries.size() - 1).leafHash();
    Entry entry = Entry.sign(id, now, prev, body, DOMAIN, PROVIDER);
    entries.add(entry);
    state.appended(entry);
    tree.append(entry.leafHash().bytes());
    return id;
  }

  public RecordId createFeed(FeedName feed) {
    return append(new Feed(feed, Json.object().put("type", "opaque").put("version", 1)));
  }

  public RecordId upgrade() {
    return append(new Upgrade(2));
  }

  public RecordId withdraw(RecordId dataset) {
    return append(new Withdrawal(state.fact(dataset).orElseThrow().feed(), dataset, null));
  }

  public RecordId credit(RecordId charge) {
    return append(new Credit(Rules.debtor(state, charge), charge, null));
  }

  /** Signed now, for a quarter of an hour. */
  public Validity validity() {
    return Validity.from(now, Duration.ofMinutes(15));
  }

  /** A skip of the dataset, not yet appended. */
  public Skip skip(Address consumer, RecordId dataset) {
    return signed(Decline.of(consumer, entry(dataset), validity(), freshNonce()));
  }

  /** A move, not yet appended. */
  public Move move(Address former, Address successor, boolean cosigned) {
    return signed(new Handover(former, successor, validity(), freshNonce()), cosigned);
  }

  public Entry entry(RecordId id) {
    return entries.get((int) id.value());
  }

  public RecordId publish(FeedName feed) {
    return append(new Preparation(feed, "data.bin", 1000, freshHash(), freshNonce()));
  }

  public RecordId terms(StreamKey stream, long window, Early early) {
    return append(new Terms(stream, Duration.ofMillis(window), early, null, null));
  }

  /** The dataset that the stream gets next. */
  public Optional<RecordId> next(StreamKey key) {
    return state.stream(key)
        .flatMap(
            stream ->
                state.facts(Kind.PREPARATION).stream()
                    .filter(
                        fact ->
                            key.feed().equals(fact.feed())
                                && fact.id().compareTo(stream.cursor()) > 0)
                    .map(Fact::id)
                    .filter(id -> state.cancellation(id).isEmpty())
                    .filter(
                        id ->
                            state.addresses(key.consumer()).stream()
                                .noneMatch(address -> state.received(address, id)))
                    .findFirst());
  }

  /**
   * A delivery of the dataset on the stream as it stands, not yet appended. Its consent is of the
   * log's version.
   */
  public Delivery delivery(StreamKey key, RecordId dataset) {
    Consent consent = consent(key, dataset);
    return delivery(key, state.upgraded().isEmpty() ? consent : consent.bound(binding(consent)));
  }

  public Delivery delivery(StreamKey key, Consent consent) {
    return signed(
        key.feed(), state.stream(key).map(StreamState::lastDelivery).orElse(null), consent);
  }

  /** A consent of version 1. Once the log is upgraded, the copy equals its master. */
  public Consent consent(StreamKey key, RecordId dataset) {
    RecordId terms = state.stream(key).map(StreamState::terms).orElse(new RecordId(0));
    Hash copy =
        state
            .upgraded()
            .flatMap(upgrade -> state.fact(dataset))
            .map(Fact::payloadHash)
            .orElseGet(this::freshHash);
    return new Consent(
        PROVIDER.address(), key.consumer(), copy, freshHash(), dataset, terms, freshNonce());
  }

  public Consent.Binding binding(Consent consent) {
    return new Consent.Binding(
        state.leaf(consent.preparation()), state.leaf(consent.terms()), validity());
  }

  /** Delivers the stream's next dataset, publishing one if none waits. */
  public RecordId deliver(StreamKey key) {
    return append(delivery(key, next(key).orElseGet(() -> publish(key.feed()))));
  }

  /** A report of a new file, not yet appended. */
  public Derivative report(Address creator, @Nullable RecordId parent, RecordId... used) {
    return signed(new Report(creator, freshHash(), List.of(used), parent, freshNonce()));
  }

  /** A transfer of the derivative by its creator, not yet appended. */
  public Distribution transfer(RecordId derivative, Address recipient, @Nullable Money price) {
    Fact fact = state.fact(derivative).orElseThrow();
    return signed(
        new Transfer(
            state.current(fact.holder()),
            recipient,
            derivative,
            fact.payloadHash(),
            price,
            freshNonce()));
  }

  public Hash freshHash() {
    return hash("value " + drawn++);
  }

  public Nonce freshNonce() {
    return new Nonce(freshHash().bytes());
  }

  public void advance(long millis) {
    now += millis;
  }

  public long now() {
    return now;
  }

  public MemoryState state() {
    return state;
  }

  public List<Entry> entries() {
    return List.copyOf(entries);
  }

  public Checkpoint checkpoint(long size) {
    return SIGNER.sign(new TreeHead(size, new Hash(tree.root(size))));
  }

  /** The record's receipt, proven against the whole log and not anchored. */
  public Receipt receipt(RecordId id) {
    return new Receipt(
        entries.get((int) id.value()),
        InclusionProof.prove(id.value(), checkpoint(entries.size()), tree),
        null);
  }

  public Trust trust() {
    List<AnchorTarget> targets = new ArrayList<>();
    for (Entry entry : entries) {
      if (entry.body() instanceof NewAnchorTarget added) {
        targets.add(added.target());
      }
    }
    return new Trust(SIGNER.key(), PROVIDER.address(), targets);
  }
}
