package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import org.attestream.merkle.Merkle;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the log. It is always well-formed and canonical; whether its signatures and links
 * are right is for a verifier to check. Immutable.
 */
public final class Entry {
  public static final int MAX_BYTES = 65_535;

  private static final Eip712Type TYPE =
      Eip712Type.of(
          "Entry", "uint64 index", "uint64 time", "bytes32 prev", "string kind", "bytes32 content");

  private final RecordId id;
  private final long time;
  private final Hash prev;
  private final Body body;
  private final Signature providerSignature;
  private final Hash content;
  private final byte[] bytes;

  /** The entry's canonical text, cut where the provider's signature goes. */
  private record Text(String before, String after) {
    /** Keys stand in their canonical order; the other roles stand around "provider". */
    static Text of(RecordId id, long time, Hash prev, Body body) {
      StringBuilder before =
          new StringBuilder(1024).append("{\"body\":").append(CanonicalJson.text(body.toJson()));
      before.append(",\"index\":").append(id.value()).append(",\"kind\":\"").append(body.kind());
      before.append("\",\"prev\":\"").append(prev).append("\",\"signatures\":{");
      StringBuilder after = new StringBuilder("\"");
      new TreeMap<>(body.signatures())
          .forEach(
              (role, signature) -> {
                String member = "\"" + role + "\":\"" + signature + "\"";
                if (role.compareTo("provider") < 0) {
                  before.append(member).append(',');
                } else {
                  after.append(',').append(member);
                }
              });
      return new Text(
          before.append("\"provider\":\"").toString(),
          after.append("},\"time\":").append(time).append('}').toString());
    }

    byte[] with(String providerSignature) {
      return (before + providerSignature + after).getBytes(UTF_8);
    }
  }

  /**
   * {@code signer} is given the content hash: that of the entry with an empty provider signature.
   */
  private Entry(RecordId id, long time, Hash prev, Body body, Function<Hash, Signature> signer) {
    if (time < 0 || time > Json.MAX_INTEGER) {
      throw new Malformed(time + " is not a time in Unix milliseconds; check the clock");
    }
    Text text = Text.of(id, time, prev, body);
    this.id = id;
    this.time = time;
    this.prev = prev;
    this.body = body;
    this.content = Hash.sha256(text.with(""));
    this.providerSignature = signer.apply(content);
    this.bytes = text.with(providerSignature.toString());
    if (bytes.length > MAX_BYTES) {
      throw new Malformed(
          "the entry would have " + bytes.length + " bytes; the limit is " + MAX_BYTES);
    }
  }

  public static Entry sign(
      RecordId id, long time, Hash prev, Body body, Domain domain, SigningKey provider) {
    return new Entry(
        id,
        time,
        prev,
        body,
        content -> provider.sign(digest(id, time, prev, body.kind().toString(), content, domain)));
  }

  /** Reads an entry's exact bytes, as they are stored and exported. */
  public static Entry parse(byte[] bytes) {
    Entry entry = Fields.read(Json.parse(bytes), "entry", Entry::read);
    int at = Arrays.mismatch(entry.bytes, bytes);
    if (at >= 0) {
      throw new Malformed(
          "the entry is not in canonical form: from byte "
              + at
              + " expected "
              + excerpt(entry.bytes, at)
              + ", found "
              + excerpt(bytes, at));
    }
    return entry;
  }

  /** Reads an entry from a receipt, where spacing and the order of keys are free. */
  public static Entry fromJson(JsonNode json) {
    return parse(CanonicalJson.bytes(json));
  }

  private static String excerpt(byte[] bytes, int from) {
    return Malformed.quote(new String(bytes, from, Math.min(24, bytes.length - from), UTF_8));
  }

  private static Entry read(Fields entry) {
    Kind kind = entry.text("kind", Kind::parse);
    return entry.object(
        "signatures",
        signatures -> {
          Body body = entry.object("body", fields -> readBody(kind, fields, signatures));
          if (body.kind() != kind) {
            throw new Malformed(
                "the entry's kind is " + kind + ", but its body is that of kind " + body.kind());
          }
          Signature provider = signatures.text("provider", Signature::parse);
          return new Entry(
              entry.id("index"),
              entry.integer("time"),
              entry.hash("prev"),
              body,
              content -> provider);
        });
  }

  private static Body readBody(Kind kind, Fields fields, Fields signatures) {
    return switch (kind) {
      case GENESIS -> Genesis.read(fields);
      case ANCHOR_TARGET -> new NewAnchorTarget(AnchorTarget.read(fields));
      case FEED -> Feed.read(fields);
      case TERMS, TERMS_V2 -> Terms.read(StreamKey.read(fields), fields);
      case SUSPENSION -> Suspension.read(fields);
      case REINSTATEMENT -> new Reinstatement(StreamKey.read(fields));
      case CLOSURE -> new Closure(StreamKey.read(fields));
      case PREPARATION, FOLDER -> Preparation.read(fields);
      case DELIVERY, DELIVERY_V2 -> Delivery.read(fields, signatures);
      case DERIVATIVE ->
          new Derivative(Report.read(fields), signatures.text("creator", Signature::parse));
      case DISTRIBUTION ->
          new Distribution(
              Transfer.read(fields),
              signatures.text("creator", Signature::parse),
              signatures.text("recipient", Signature::parse));
      case UPGRADE -> Upgrade.read(fields);
      case WITHDRAWAL -> Withdrawal.read(fields);
      case CREDIT -> Credit.read(fields);
      case SKIP -> new Skip(Decline.read(fields), signatures.text("consumer", Signature::parse));
      case MOVE -> Move.read(Handover.read(fields), signatures);
      case KEY_EPOCH -> new KeyEpoch(StreamKey.read(fields));
      case FEED_MARK -> new FeedMark(Feed.read(fields));
    };
  }

  static Hash digest(RecordId id, long time, Hash prev, String kind, Hash content, Domain domain) {
    return domain.digest(
        TYPE,
        Json.object()
            .put("index", id.value())
            .put("time", time)
            .put("prev", prev.toString())
            .put("kind", kind)
            .put("content", content.toString()));
  }

  /** Every signature of the entry, the provider's first. */
  public List<Endorsement> endorsements(Domain domain, Address provider) {
    List<Endorsement> all = new ArrayList<>(3);
    all.add(
        new Endorsement(
            "provider",
            provider,
            providerSignature,
            digest(id, time, prev, body.kind().toString(), content, domain)));
    all.addAll(body.endorsements(domain));
    return all;
  }

  public RecordId id() {
    return id;
  }

  /** Unix milliseconds, by the provider's clock. */
  public long time() {
    return time;
  }

  public Hash prev() {
    return prev;
  }

  public Body body() {
    return body;
  }

  public byte[] bytes() {
    return bytes.clone();
  }

  public Hash leafHash() {
    return new Hash(Merkle.leafHash(bytes));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Entry entry && Arrays.equals(bytes, entry.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** The canonical JSON. */
  @Override
  public String toString() {
    return new String(bytes, UTF_8);
  }
}
