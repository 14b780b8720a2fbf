package org.attestream.client;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.attestream.api.Anchoring;
import org.attestream.api.ApiJson;
import org.attestream.api.FeedSummary;
import org.attestream.api.IssuedToken;
import org.attestream.api.TokenSummary;
import org.attestream.api.TraceResult;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Address;
import org.attestream.record.Closure;
import org.attestream.record.Delivery;
import org.attestream.record.Feed;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.Receipt;
import org.attestream.record.Reinstatement;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.attestream.rules.Code;
import org.jspecify.annotations.Nullable;

/** Runs feeds and streams, anchors and traces. */
public final class ProviderClient extends ReaderClient {
  ProviderClient(AttestreamClient client, Credentials credentials) {
    super(client, credentials);
  }

  /** Creates a feed. The server fills in the mark's version and defaults. */
  public Receipt createFeed(FeedName feed, JsonNode mark) {
    String type = mark.path("type").asText();
    return appended(
        send(Call.json("POST", "/v1/feeds", new Feed(feed, mark).toJson())),
        body ->
            body instanceof Feed made
                && made.name().equals(feed)
                && made.mark().path("type").asText().equalsIgnoreCase(type));
  }

  /** Publishes a file as the feed's next dataset, under the file's own name. */
  public Published publish(FeedName feed, Path file) throws IOException {
    return publish(feed, file, String.valueOf(file.getFileName()), Nonce.random().toString());
  }

  /** Publishes a file. Calls with the same {@code idempotencyKey} publish it once. */
  public Published publish(FeedName feed, Path file, String name, String idempotencyKey)
      throws IOException {
    Call call =
        Call.upload("/v1/feeds/" + feed + "/datasets", file)
            .query("name", Preparation.checkName(name))
            .header("Idempotency-Key", idempotencyKey);
    Hash hash = SmallFile.sha256(file);
    long size = Files.size(file);
    Answer answer = upload(feed, call);
    Receipt receipt =
        appended(
            answer,
            body ->
                body instanceof Preparation made
                    && made.equals(new Preparation(feed, name, size, hash, made.nonce())));
    JsonNode assessment = assessment(answer);
    List<String> notes = new ArrayList<>();
    assessment.path("notes").forEach(note -> notes.add(note.asText()));
    return new Published(receipt, List.copyOf(notes), assessment.path("figures"));
  }

  /** The assessment is advice: an unreadable one must not cost the caller its receipt. */
  private static JsonNode assessment(Answer answer) {
    try {
      return ApiJson.MAPPER.readTree(answer.header("Attestream-Assessment").orElse("{}"));
    } catch (IOException e) {
      ObjectNode unreadable = Json.object();
      unreadable.putArray("notes").add("The server's assessment of the file is unreadable.");
      return unreadable;
    }
  }

  /** Opens a stream, or changes its terms from the next delivery on. */
  public Receipt open(Terms terms) {
    ObjectNode request = terms.toJson();
    request.remove(List.of("feed", "consumer"));
    return appended(send(Call.json("PUT", path(terms.stream()), request)), terms::equals);
  }

  public Receipt suspend(StreamKey stream) {
    return appended(
        send(Call.post(path(stream) + "/suspension")),
        body -> body instanceof Suspension made && made.stream().equals(stream));
  }

  /** Lets a stream flow again, and forgives the reports that it owes. */
  public Receipt reinstate(StreamKey stream) {
    return appended(
        send(Call.post(path(stream) + "/reinstatement")), new Reinstatement(stream)::equals);
  }

  public Receipt close(StreamKey stream) {
    return appended(send(Call.post(path(stream) + "/closure")), new Closure(stream)::equals);
  }

  /** Anchors the log now, unless nothing is new, and waits until the transaction is mined. */
  public Anchoring anchor() {
    return send(Call.post("/v1/anchors").slow()).as(Anchoring.class);
  }

  /**
   * Asks whose copy a leak came from. Each accused comes with a verified receipt of its delivery.
   *
   * @param bound the highest acceptable chance of accusing anyone innocent; null for 10^-6
   */
  public TraceResult trace(FeedName feed, Path leak, @Nullable Double bound) throws IOException {
    Answer answer = upload(feed, leakCall(feed, "traces", leak, bound));
    TraceResult result = answer.as(TraceResult.class);
    Set<StreamKey> served = new HashSet<>();
    for (JsonNode json : result.receipts()) {
      Receipt receipt = inHistory(client.verified(answer.parse(unused -> Receipt.fromJson(json))));
      if (receipt.entry().body() instanceof Delivery delivery) {
        served.add(delivery.stream());
      }
    }
    for (Address accused : result.accused()) {
      Untrustworthy.unless(
          served.contains(new StreamKey(feed, accused)),
          "the server accuses " + accused + " without the receipt of a delivery to it");
    }
    return result;
  }

  /**
   * Traces a leak and saves the evidence as a ZIP file, which must not exist yet. Refused if nobody
   * is accused.
   *
   * @param against the one accused to include; null for all
   */
  public void evidence(
      FeedName feed, Path leak, @Nullable Double bound, @Nullable Address against, Path zip)
      throws IOException {
    Call call = leakCall(feed, "evidence", leak, bound).query("consumer", against);
    try (DurableFile saved = DurableFile.in(requireNonNull(zip.toAbsolutePath().getParent()))) {
      authorized(
          call, signed -> client.transport().download(signed, saved.channel(), Long.MAX_VALUE));
      if (!saved.tryKeepAs(zip)) {
        throw new FileAlreadyExistsException(zip.toString());
      }
    }
  }

  /**
   * Makes a token for the role {@code provider} or {@code auditor}.
   *
   * @param lifetime null for 90 days
   */
  public IssuedToken issueToken(String role, String label, @Nullable Duration lifetime) {
    ObjectNode request = Json.object().put("role", role).put("label", label);
    if (lifetime != null) {
      request.put("lifetime", lifetime.toMillis());
    }
    return send(Call.json("POST", "/v1/tokens", request)).as(IssuedToken.class);
  }

  /** The provider's and auditors' tokens, dead ones included. */
  public Iterable<TokenSummary> tokens() {
    return list(Call.get("/v1/tokens"), TokenSummary.class);
  }

  public TokenSummary revokeToken(long id) {
    return send(Call.post("/v1/tokens/" + id + "/revocation")).as(TokenSummary.class);
  }

  private static Call leakCall(FeedName feed, String route, Path leak, @Nullable Double bound)
      throws IOException {
    return Call.upload("/v1/feeds/" + feed + "/" + route, leak)
        .query("name", SafeName.of(String.valueOf(leak.getFileName())))
        .query("bound", bound);
  }

  /**
   * A server that refuses an upload midway may drop the connection before its reason can be read.
   * Asking for the feeds brings out the usual reasons: a wrong token, or an unknown feed.
   */
  private Answer upload(FeedName feed, Call call) {
    try {
      return send(call);
    } catch (Unreachable e) {
      for (FeedSummary known : feeds()) {
        if (known.feed().equals(feed)) {
          throw e;
        }
      }
      throw new Refused(Code.UNKNOWN_FEED, "there is no feed " + feed + "; create it first");
    }
  }

  private static String path(StreamKey stream) {
    return "/v1/feeds/" + stream.feed() + "/streams/" + stream.consumer();
  }
}
