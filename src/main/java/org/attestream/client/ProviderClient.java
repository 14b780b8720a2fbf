package org.attestream.client;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.attestream.api.Anchoring;
import org.attestream.api.ApiJson;
import org.attestream.api.FeedSummary;
import org.attestream.api.Headers;
import org.attestream.api.IssuedToken;
import org.attestream.api.LogVersion;
import org.attestream.api.StreamSummary;
import org.attestream.api.TokenSummary;
import org.attestream.api.TraceResult;
import org.attestream.api.dataset.StoredLicence;
import org.attestream.api.dataset.WithdrawalResult;
import org.attestream.internal.io.DurableFile;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Address;
import org.attestream.record.Closure;
import org.attestream.record.Credit;
import org.attestream.record.Delivery;
import org.attestream.record.Endorsement;
import org.attestream.record.Feed;
import org.attestream.record.FeedMark;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.KeyEpoch;
import org.attestream.record.Kind;
import org.attestream.record.Licence;
import org.attestream.record.Move;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Reinstatement;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.attestream.record.Upgrade;
import org.attestream.record.Withdrawal;
import org.attestream.rules.Code;
import org.jspecify.annotations.Nullable;

/** Runs feeds and streams, anchors and traces. */
public final class ProviderClient extends ReaderClient {
  ProviderClient(AttestreamClient client, Credentials credentials) {
    super(client, credentials);
  }

  /** Creates a feed. The server fills in the mark's version and defaults. */
  public Receipt createFeed(FeedName feed, JsonNode mark) {

    return appended(
        send(Call.json("POST", "/v1/feeds", new Feed(feed, mark).toJson())),
        body -> body instanceof Feed made && isMark(made, feed, mark));
  }

  /** Publishes a file or a folder as the feed's next dataset, under its own name. */
  public Published publish(FeedName feed, Path file) throws IOException {
    return publish(feed, file, nameOf(file), Nonce.random().toString());
  }

  /** Publishes a file or a folder. Calls with the same {@code idempotencyKey} publish it once. */
  public Published publish(FeedName feed, Path file, String name, String idempotencyKey)
      throws IOException {
    return publish(feed, file, name, idempotencyKey, false, UploadProgress.NONE);
  }

  /** Publishes a file or a folder under its own name, unless the feed has it already. */
  public Published publishIfNew(FeedName feed, Path file) throws IOException {
    return publishIfNew(feed, file, nameOf(file), Nonce.random().toString());
  }

  /** Publishes unless the feed has a dataset with the same bytes, even a withdrawn one. */
  public Published publishIfNew(FeedName feed, Path file, String name, String idempotencyKey)
      throws IOException {
    return publish(feed, file, name, idempotencyKey, true, UploadProgress.NONE);
  }

  /**
   * Publishes with every choice given. Of a folder, only the files that the server lacks are sent,
   * so calling again after a failure resumes. The client's warnings name doubtful files.
   *
   * @param name null for the file's or the folder's own
   */
  public Published publish(
      FeedName feed,
      Path source,
      @Nullable String name,
      String idempotencyKey,
      boolean ifNew,
      UploadProgress progress)
      throws IOException {
    boolean folder = Files.isDirectory(source);
    if (ifNew && !folder) {
      requireVersionTwo("tell whether a file is new");
    }
    String chosen = Preparation.checkName(name == null ? nameOf(source) : name);
    String route = "/v1/feeds/" + feed;
    Call call =
        (folder ? Call.post(route + "/folders") : Call.upload(route + "/datasets", source))
            .query("name", chosen)
            .query("ifNew", ifNew ? true : null)
            .header("Idempotency-Key", idempotencyKey);
    Sent sent =
        folder
            ? new FolderPublisher(this, feed, progress).publish(source, call)
            : sendFile(feed, source, call);
    Answer answer = sent.answer();
    Receipt receipt =
        appended(
            answer,
            body ->
                body instanceof Preparation made
                    && made.equals(
                        new Preparation(
                            feed,
                            ifNew && !answer.created() ? made.name() : chosen,
                            sent.size(),
                            sent.hash(),
                            made.nonce(),
                            sent.files())));
    JsonNode assessment = assessment(answer);
    List<String> notes = new ArrayList<>();
    assessment.path("notes").forEach(note -> notes.add(note.asText()));
    return new Published(
        receipt,
        List.copyOf(notes),
        assessment.path("figures"),
        answer.id(Headers.DUPLICATE_OF).orElse(null));
  }

  /** The server's answer to a dataset, and what its receipt must say. */
  record Sent(Answer answer, Hash hash, long size, @Nullable Long files) {}

  private Sent sendFile(FeedName feed, Path file, Call call) throws IOException {
    Hash hash = SmallFile.sha256(file);
    long size = Files.size(file);
    return new Sent(upload(feed, call), hash, size, null);
  }

  private static String nameOf(Path source) throws IOException {
    String name = String.valueOf(source.getFileName());
    return Set.of("", ".", "..").contains(name)
        ? String.valueOf(source.toRealPath().getFileName())
        : name;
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

  /** The log's protocol version, which is not verified. */
  public LogVersion version() {
    return client.version();
  }

  /** An older server would only say that it has no such route. */
  void requireVersionTwo(String action) {
    if (version().supported() < 2) {
      throw new Refused(
          Code.NOT_FOUND,
          "the server at %s is too old to %s: it knows protocol version 1 alone; update it first"
              .formatted(client.server(), action));
    }
  }

  /**
   * Takes the log to version 2, once its auditors have updated. Again, it gives the same receipt.
   */
  public Receipt upgrade() {
    requireVersionTwo("upgrade the log");
    return appended(send(Call.post("/v1/upgrade")), Upgrade.class::isInstance);
  }

  /** Changes a feed's mark from its next dataset on. The server fills in the defaults. */
  public Receipt changeMark(FeedName feed, JsonNode mark) {
    requireVersionTwo("change a feed's mark");
    return appended(
        send(Call.json("PUT", "/v1/feeds/" + feed + "/mark", Json.object().set("mark", mark))),
        body ->
            (body instanceof FeedMark || body instanceof Feed)
                && isMark(Feed.of(body), feed, mark));
  }

  private static boolean isMark(Feed made, FeedName feed, JsonNode mark) {
    return made.name().equals(feed)
        && made.mark().path("type").asText().equalsIgnoreCase(mark.path("type").asText());
  }

  /**
   * Withdraws a dataset. Asking again withdraws nothing twice, and adds any credits that are
   * missing.
   *
   * @param credit whether to cancel what its deliveries were charged
   * @param reason goes into the log for good, so it must hold no personal details
   */
  public Withdrawn withdraw(RecordId dataset, boolean credit, @Nullable String reason) {
    requireVersionTwo("withdraw a dataset");
    ObjectNode request = Json.object().put("credit", credit).put("reason", reason);
    Answer answer =
        send(Call.json("POST", "/v1/records/" + dataset + "/withdrawal", request).slow());
    WithdrawalResult result = answer.as(WithdrawalResult.class);
    Receipt receipt =
        recorded(
            answer.<Receipt>parse(unused -> Receipt.fromJson(result.receipt())),
            body -> body instanceof Withdrawal made && made.preparation().equals(dataset));
    return new Withdrawn(accepted(receipt), result);
  }

  /** Cancels the charge of a delivery or a sale. Again, it gives the first credit's receipt. */
  public Receipt credit(RecordId charge, @Nullable String reason) {
    requireVersionTwo("credit a charge");
    return appended(
        send(
            Call.json(
                "POST", "/v1/records/" + charge + "/credit", Json.object().put("reason", reason))),
        body -> body instanceof Credit made && made.charge().equals(charge));
  }

  /** Refuses a move unless each of its signatures is by the key that it names, for this log. */
  public void checkSignatures(Move move) {
    for (Endorsement endorsement : move.endorsements(client.domain())) {
      if (endorsement.problem().isPresent()) {
        throw new Refused(
            Code.WRONG_SIGNER,
            "the request does not have the signature of %s for this log: it was changed, or made for another log; ask the consumer for a new one"
                .formatted(endorsement.signer()));
      }
    }
  }

  /** Records a move that the party's new key has signed. */
  public Receipt move(Move move) {
    requireVersionTwo("move a consumer");
    return appended(send(Call.json("POST", "/v1/moves", move.toRequest())), move::repeats);
  }

  /** Has the stream's later copies marked under a fresh key. */
  public Receipt startKeyEpoch(StreamKey stream) {
    requireVersionTwo("change a stream's mark key");
    return appended(send(Call.post(path(stream) + "/key-epoch")), new KeyEpoch(stream)::equals);
  }

  /** Gives the server a licence's file, so that terms can name it. */
  public Licence keepLicence(byte[] file, String title) {
    requireVersionTwo("keep a licence");
    Licence licence = new Licence(Hash.sha256(file), title);
    StoredLicence stored = send(Call.upload("/v1/licences", file)).as(StoredLicence.class);
    Untrustworthy.unlessEqual("the licence's hash", licence.hash(), stored.hash());
    return licence;
  }

  /**
   * The receipt of a stream's latest terms, even if it is closed; empty if it was never opened.
   * After a move they may name the consumer's old address.
   */
  public Optional<Receipt> terms(StreamKey stream) {
    for (StreamSummary known : streams(stream.feed(), stream.consumer())) {
      if (known.consumer().equals(stream.consumer())) {
        Receipt receipt = accepted(lookUp(known.terms()));
        Untrustworthy.unless(
            receipt.entry().body() instanceof Terms terms
                && terms.stream().feed().equals(stream.feed()),
            "record %s is not the terms of %s".formatted(receipt.id(), stream));
        return Optional.of(receipt);
      }
    }
    return Optional.empty();
  }

  /** Opens a stream, or replaces all its terms from the next delivery on. */
  public Receipt open(Terms terms) {
    if (terms.kind() == Kind.TERMS_V2) {
      requireVersionTwo("set a licence, a first dataset or an end");
    }
    return setTerms(terms, null);
  }

  /**
   * Replaces the terms in record {@code old}. Refused if the stream is closed, or has others by
   * now.
   */
  public Receipt change(RecordId old, Terms terms) {
    requireVersionTwo("change only some terms");
    return setTerms(terms, old);
  }

  private Receipt setTerms(Terms terms, @Nullable RecordId old) {
    ObjectNode request = terms.toJson();
    request.remove(List.of("feed", "consumer"));
    return appended(
        send(Call.json("PUT", path(terms.stream()), request).query("replaces", old)),
        terms::equals);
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
   * is accused. The client's warnings say what became of each key that the evidence reveals.
   *
   * @param against the one accused to include; null for all
   */
  public void evidence(
      FeedName feed, Path leak, @Nullable Double bound, @Nullable Address against, Path zip)
      throws IOException {
    Call call = leakCall(feed, "evidence", leak, bound).query("consumer", against);
    try (DurableFile saved = DurableFile.in(requireNonNull(zip.toAbsolutePath().getParent()))) {
      HttpResponse<?> response =
          authorized(
              call, signed -> client.transport().download(signed, saved.channel(), Long.MAX_VALUE));
      if (!saved.tryKeepAs(zip)) {
        throw new FileAlreadyExistsException(zip.toString());
      }
      warnOfKeys(feed, new Answer(response, new byte[0]));
    }
  }

  private void warnOfKeys(FeedName feed, Answer evidence) {
    for (Address consumer : evidence.addresses(Headers.REKEYED)) {
      client.warn(
          "The evidence reveals the mark key of %s, so its stream began a new key epoch: later copies have a fresh key."
              .formatted(consumer));
    }
    for (Address consumer : evidence.addresses(Headers.KEYS_IN_USE)) {
      client.warn(
          "The evidence reveals the mark key of %s, and that key still marks its later copies, because this log is not upgraded. Before you hand the evidence over, run 'attestream upgrade' and then 'attestream stream rekey %s %s'."
              .formatted(consumer, feed, consumer));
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
      requireFeed(feed);
      throw e;
    }
  }

  void requireFeed(FeedName feed) {
    for (FeedSummary known : feeds()) {
      if (known.feed().equals(feed)) {
        return;
      }
    }
    throw new Refused(Code.UNKNOWN_FEED, "there is no feed " + feed + "; create it first");
  }

  private static String path(StreamKey stream) {
    return "/v1/feeds/" + stream.feed() + "/streams/" + stream.consumer();
  }
}
