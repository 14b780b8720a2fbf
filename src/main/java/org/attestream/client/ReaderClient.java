package org.attestream.client;

import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.attestream.api.AnchorSummary;
import org.attestream.api.BillingPeriod;
import org.attestream.api.BillingStatement;
import org.attestream.api.Consistency;
import org.attestream.api.FeedSummary;
import org.attestream.api.Headers;
import org.attestream.api.RecordSummary;
import org.attestream.api.StreamSummary;
import org.attestream.api.Usage;
import org.attestream.api.dataset.DatasetSummary;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Kind;
import org.attestream.record.Licence;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.rules.Code;
import org.jspecify.annotations.Nullable;

/**
 * Reads what the caller's role may see. Receipts are verified. List results are not verified; they
 * load page by page while they are iterated, and a null filter matches all.
 */
public sealed class ReaderClient permits ProviderClient, PartyClient {
  private static final int PAGE_SIZE = 500;

  /** The refusals that say that the log lacks an entry. */
  private static final Set<Code> ABSENCES =
      Set.of(
          Code.NOT_FOUND,
          Code.UNKNOWN_FEED,
          Code.UNKNOWN_STREAM,
          Code.BAD_LINK,
          Code.REPORT_OWED,
          Code.WINDOW_MISSED);

  final AttestreamClient client;
  private final Credentials credentials;

  ReaderClient(AttestreamClient client, Credentials credentials) {
    this.client = client;
    this.credentials = credentials;
  }

  /** A record's receipt, proven against an anchored checkpoint once there is one. */
  public Receipt receipt(RecordId id) {
    return inHistory(lookUp(id));
  }

  /** A verified receipt, not yet compared with earlier checkpoints. */
  Receipt lookUp(RecordId id) {
    Receipt receipt = client.verified(send(Call.get("/v1/records/" + id)).parse(Receipt::parse));
    Untrustworthy.unlessEqual("the receipt's record", id, receipt.id());
    return receipt;
  }

  /** Records, oldest first; {@code hash} is the SHA-256 of a payload. */
  public Iterable<RecordSummary> records(
      @Nullable Hash hash, @Nullable Kind kind, @Nullable FeedName feed) {
    return list(
        Call.get("/v1/records").query("hash", hash).query("kind", kind).query("feed", feed),
        RecordSummary.class);
  }

  /** What a record was built from, newest first. */
  public Iterable<RecordSummary> ancestry(RecordId id) {
    return list(Call.get("/v1/records/" + id + "/ancestry"), RecordSummary.class);
  }

  /** What was built from a record, oldest first. */
  public Iterable<RecordSummary> descendants(RecordId id) {
    return list(Call.get("/v1/records/" + id + "/descendants"), RecordSummary.class);
  }

  public Iterable<StreamSummary> streams(@Nullable FeedName feed, @Nullable Address consumer) {
    return list(
        Call.get("/v1/streams").query("feed", feed).query("consumer", consumer),
        StreamSummary.class);
  }

  /** A feed's datasets, oldest first. A party needs a stream on the feed. */
  public Iterable<DatasetSummary> datasets(FeedName feed) {
    return list(Call.get("/v1/feeds/" + feed + "/datasets"), DatasetSummary.class);
  }

  /** The file of a licence that terms name, checked against its hash. */
  public byte[] licence(Licence licence) {
    byte[] file = send(Call.get("/v1/licences/" + licence.hash())).parse(bytes -> bytes);
    Untrustworthy.unlessEqual("the licence's hash", licence.hash(), Hash.sha256(file));
    return file;
  }

  /** What became of each delivery. */
  public Iterable<Usage> usage(@Nullable FeedName feed, @Nullable Address consumer) {
    return list(Call.get("/v1/usage").query("feed", feed).query("consumer", consumer), Usage.class);
  }

  /** What each consumer with a charge in the period owes. */
  public Iterable<BillingStatement> statements(@Nullable Address consumer, BillingPeriod period) {
    return list(
        Call.get("/v1/statements")
            .query("consumer", consumer)
            .query("from", instant(period.from()))
            .query("to", instant(period.to()))
            .slow(),
        BillingStatement.class);
  }

  private static @Nullable Instant instant(@Nullable Long millis) {
    return millis == null ? null : Instant.ofEpochMilli(millis);
  }

  /** For the provider and auditors. */
  public Iterable<FeedSummary> feeds() {
    return list(Call.get("/v1/feeds"), FeedSummary.class);
  }

  /** For the provider and auditors. */
  public Iterable<AnchorSummary> anchors() {
    return list(Call.get("/v1/anchors"), AnchorSummary.class);
  }

  <T> Iterable<T> list(Call call, Class<T> item) {
    Call paged = call.query("limit", PAGE_SIZE);
    return () -> new Pages<>(after -> send(paged.query("after", after)).page(item));
  }

  Answer send(Call call) {
    try {
      Answer answer = authorized(call, client.transport()::send);
      answer
          .id(Headers.UPGRADED)
          .ifPresent(
              id ->
                  client.warn(
                      "This needs version 2 of the protocol. The log had no delivery yet, so it was"
                          + " upgraded (record "
                          + id
                          + ")."));
      return answer;
    } catch (Refused e) {
      if (ABSENCES.stream().anyMatch(e::is)) {
        client.history().question(this::consistency);
      }
      throw e;
    }
  }

  Receipt inHistory(Receipt receipt) {
    client.history().require(receipt, this::consistency);
    return receipt;
  }

  /** As {@link #inHistory}, but nothing short of a fork or a rollback throws. */
  Receipt accepted(Receipt receipt) {
    client.history().accept(receipt, this::consistency);
    return receipt;
  }

  private List<byte[]> consistency(long from, long to) {
    Call call = Call.get("/v1/consistency").query("from", from).query("to", to);
    return authorized(call, client.transport()::send).as(Consistency.class).proof().stream()
        .map(Hash::bytes)
        .toList();
  }

  <T> T authorized(Call call, Function<Call, T> exchange) {
    String token = credentials.token();
    try {
      return exchange.apply(call.bearer(token));
    } catch (Refused e) {
      if (e.is(Code.UNAUTHENTICATED) && credentials.renew(token)) {
        return exchange.apply(call.bearer(credentials.token()));
      }
      throw e;
    }
  }

  /** The receipt of a write, if it verifies and records what was asked for. */
  Receipt appended(Answer answer, Predicate<Body> asked) {
    return accepted(recorded(answer, asked));
  }

  /** As {@link #appended}, but not yet compared with earlier checkpoints. */
  Receipt recorded(Answer answer, Predicate<Body> asked) {
    Receipt receipt = recorded(answer.<Receipt>parse(Receipt::parse), asked);
    if (answer.created()) {
      client.clockCheck().warnOfSkew(receipt);
    }
    return receipt;
  }

  Receipt recorded(Receipt unverified, Predicate<Body> asked) {
    Receipt receipt = client.verified(unverified);
    Untrustworthy.unless(
        asked.test(receipt.entry().body()),
        "the server answered with the receipt of record %s, which is not what was sent"
            .formatted(receipt.id()));
    return receipt;
  }
}
