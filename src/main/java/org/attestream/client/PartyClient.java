package org.attestream.client;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.attestream.api.Offer;
import org.attestream.api.StreamSummary;
import org.attestream.api.TransferOffer;
import org.attestream.api.Usage;
import org.attestream.api.dataset.DatasetSummary;
import org.attestream.record.Address;
import org.attestream.record.Body;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Derivative;
import org.attestream.record.Distribution;
import org.attestream.record.Endorsement;
import org.attestream.record.FeedName;
import org.attestream.record.Handover;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Malformed;
import org.attestream.record.Money;
import org.attestream.record.Move;
import org.attestream.record.Nonce;
import org.attestream.record.Preparation;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.Report;
import org.attestream.record.SigningKey;
import org.attestream.record.Statement;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.record.Transfer;
import org.attestream.record.Validity;
import org.attestream.rules.Code;
import org.attestream.rules.Owed;
import org.attestream.rules.StreamState;
import org.jspecify.annotations.Nullable;

/** Acts for one consumer or recipient. It signs in by itself. */
public final class PartyClient extends ReaderClient {
  final OwnAddresses addresses = new OwnAddresses(this);
  final Offers offers = new Offers(this);
  private final SigningKey key;

  PartyClient(AttestreamClient client, SigningKey key) {
    super(client, new WalletSession(client, key));
    this.key = key;
  }

  public Address address() {
    return key.address();
  }

  /**
   * Receives the feed's next dataset into a folder, on whatever terms are in force. If an earlier
   * run signed for a delivery into this folder and did not save it, returns that one instead.
   */
  public Fetched fetch(FeedName feed, Path folder) throws IOException {
    Optional<Fetched> recovered = recover(feed, folder, DownloadProgress.NONE);
    return recovered.isPresent() ? recovered.get() : receive(offer(feed), folder);
  }

  /**
   * Asks for the feed's next dataset, and waits until its copy is ready. This commits to nothing,
   * so the terms can be weighed.
   */
  public CheckedOffer offer(FeedName feed) {
    return offers.ask(feed, progress -> {});
  }

  /**
   * Passes over the feed's next dataset. It costs nothing, and forgives no report that is owed.
   *
   * @param expected the dataset to pass over, which makes the call safe to repeat: if it was
   *     skipped already, that receipt is returned. Null for whichever is next.
   */
  public Receipt skip(FeedName feed, @Nullable RecordId expected) {
    return new Skips(this, feed).next(expected);
  }

  /**
   * Signs that this key takes over from an earlier one. The provider appends the result.
   *
   * @param formerKey the earlier key, if it is at hand to sign too
   */
  public Move handover(Address former, @Nullable SigningKey formerKey) {
    if (formerKey != null && !formerKey.address().equals(former)) {
      throw new Malformed("the old key is that of " + formerKey.address() + ", not of " + former);
    }
    Handover handover =
        new Handover(
            former, address(), Validity.from(client.now(), Validity.MAX_LIFETIME), Nonce.random());
    Hash digest = handover.digest(client.domain());
    return new Move(handover, key.sign(digest), formerKey == null ? null : formerKey.sign(digest));
  }

  /**
   * Downloads the sealed file, signs for it, saves the receipt, and opens the payload. The consent
   * goes into a journal under {@code folder/.attestream} before it is sent, and the next call
   * finishes an interrupted delivery first.
   */
  public Fetched receive(CheckedOffer checked, Path folder) throws IOException {
    return receive(checked, folder, DownloadProgress.NONE);
  }

  /** As {@link #receive(CheckedOffer, Path)}. A download that broke in this folder is continued. */
  public Fetched receive(CheckedOffer checked, Path folder, DownloadProgress progress)
      throws IOException {
    Offer offer = checked.offer();
    Optional<Fetched> recovered = recover(offer.feed(), folder, progress);
    if (recovered.isPresent()) {
      Consent signed = body(recovered.get().receipt(), Delivery.class).statement();
      if (signed.preparation().equals(offer.preparation())) {
        return recovered.get();
      }
    }
    Path sealed;
    try {
      sealed = download(offer, folder, progress);
    } catch (Refused e) {
      return new PastDeliveries(this, folder, progress).insteadOf(offer, e);
    }
    for (int number = 0; ; number++) {
      try (Journal journal = journal(offer.feed(), folder, number)) {
        if (journal.tryTake() && journal.state().signed() == null) {
          return new Receiver(this, folder, journal, progress).accept(checked, sealed);
        }
      }
    }
  }

  /** Finishes one interrupted delivery, if a journal that no run holds has one. */
  private Optional<Fetched> recover(FeedName feed, Path folder, DownloadProgress progress)
      throws IOException {
    for (Journal journal : journals(feed, folder)) {
      try (journal) {
        Optional<Fetched> recovered =
            journal.tryTake()
                ? new Receiver(this, folder, journal, progress).recover(offer -> {}, offer -> true)
                : Optional.empty();
        if (recovered.isPresent()) {
          return recovered;
        }
      }
    }
    return Optional.empty();
  }

  /** Keeps the next fetch from returning a delivery that {@link #fetchAgain} has saved. */
  private void settle(Delivery saved, Path folder) {
    for (Journal journal : journals(saved.feed(), folder)) {
      try (journal) {
        if (journal.tryTake()) {
          new Receiver(this, folder, journal, DownloadProgress.NONE).settle(saved);
        }
      } catch (IOException e) {
        // The delivery is saved, and the next fetch reports the journal's trouble.
      }
    }
  }

  Journal journal(FeedName feed, Path folder, int number) {
    return new Journal(folder, client.trust().logKey(), new StreamKey(feed, address()), number);
  }

  private List<Journal> journals(FeedName feed, Path folder) {
    return IntStream.iterate(0, number -> number + 1)
        .mapToObj(number -> journal(feed, folder, number))
        .takeWhile(Journal::wasTaken)
        .toList();
  }

  /** Signs a consent. The same one again gives the same receipt. The caller checks its time. */
  Receipt consent(Consent consent, FeedName feed) {
    return recorded(
        submit("/v1/deliveries", consent).<Receipt>parse(Receipt::parse),
        body ->
            body instanceof Delivery made
                && made.statement().equals(consent)
                && made.feed().equals(feed));
  }

  Fetched open(Receipt delivery, Path sealed, String name, Path folder) throws IOException {
    return compared(new Inbox(folder).open(delivery, sealed, name), delivery);
  }

  /** The verified terms in a record, which must be of the caller's stream on this feed. */
  public Terms terms(FeedName feed, RecordId id) {
    if (receipt(id).entry().body() instanceof Terms terms
        && addresses.holds(terms.stream(), feed)) {
      return terms;
    }
    throw new Refused(
        Code.BAD_LINK, "record " + id + " is not the terms of your stream on " + feed);
  }

  /** The record of the terms that the caller signed for in the stream's last delivery. */
  public Optional<RecordId> lastSignedTerms(StreamSummary stream) {
    return Optional.ofNullable(stream.lastDelivery())
        .map(id -> linked(id, Delivery.class).statement().terms());
  }

  /**
   * Notes that the stream's terms were shown to the consumer. If it has seen and signed none
   * before, a {@link Subscription} holds the provider to these.
   *
   * @return whether they differ from the terms that the consumer signed for or first saw
   */
  public boolean termsShown(StreamSummary stream) {
    return new AgreedTerms(this, stream.feed()).shown(stream);
  }

  Optional<StreamSummary> stream(FeedName feed) {
    return StreamSupport.stream(streams(feed, null).spliterator(), false).findFirst();
  }

  /** A server of version 1 lists none. */
  List<DatasetSummary> datasetsIfListed(FeedName feed) {
    try {
      return StreamSupport.stream(datasets(feed).spliterator(), false).toList();
    } catch (Refused e) {
      if (e.is(Code.NOT_FOUND) || e.is(Code.METHOD_NOT_ALLOWED)) {
        return List.of();
      }
      throw e;
    }
  }

  /** The stream's deliveries that have no report and that the gate still counts, oldest first. */
  public List<Usage> due(StreamSummary stream) {
    Owed owed = stream.owed();
    if (owed == null || stream.status() == StreamState.Status.CLOSED) {
      return List.of();
    }
    return StreamSupport.stream(usage(stream.feed(), null).spliterator(), false)
        .filter(row -> row.delivery().compareTo(owed.delivery()) >= 0 && row.reports().isEmpty())
        .filter(row -> row.status() != Usage.Status.WITHDRAWN)
        .toList();
  }

  /** Saves a past delivery again, as after a crash or a lost file. It signs nothing new. */
  public Fetched fetchAgain(FeedName feed, RecordId id, Path folder) throws IOException {
    return fetchAgain(feed, id, folder, DownloadProgress.NONE);
  }

  public Fetched fetchAgain(FeedName feed, RecordId id, Path folder, DownloadProgress progress)
      throws IOException {
    Receipt receipt = lookUp(id);
    if (!(receipt.entry().body() instanceof Delivery delivery)
        || !addresses.holds(delivery.stream(), feed)) {
      throw new Refused(Code.BAD_LINK, "record " + id + " is not a delivery to you from " + feed);
    }
    Receipt prepared = lookUp(delivery.statement().preparation());
    Preparation dataset = body(prepared, Preparation.class);
    Fetched fetched = new PastDeliveries(this, folder, progress).save(receipt, dataset);
    settle(delivery, folder);
    return compared(fetched, receipt, prepared);
  }

  /** Saves every delivery of the stream that the folder lacks. It signs nothing new. */
  public Restored fetchMissing(FeedName feed, Path folder, DownloadProgress progress)
      throws IOException {
    return new PastDeliveries(this, folder, progress).restore(feed);
  }

  /** Compares checkpoints only once the delivery is on disk, so that a fork cannot cost it. */
  private Fetched compared(Fetched fetched, Receipt... receipts) {
    try {
      List.of(receipts).forEach(this::accepted);
    } catch (Diverged e) {
      throw e.adding(
          "The delivery is saved as " + fetched.file() + " and " + fetched.receiptFile());
    }
    return fetched;
  }

  /**
   * Reports a derivative. Reporting the same again returns the first receipt.
   *
   * @param payload the SHA-256 of what was built
   * @param used the deliveries that it was built from
   * @param parent the derivative that it refines
   */
  public Receipt report(Hash payload, List<RecordId> used, @Nullable RecordId parent) {
    Report report = new Report(address(), payload, used, parent, Nonce.random());
    return appended(
        submit("/v1/derivatives", report),
        body -> body instanceof Derivative made && made.statement().repeats(report));
  }

  /** Offers one of the caller's derivatives to a recipient, who accepts it by the offer's id. */
  public TransferOffer offerTransfer(
      RecordId derivative, Address recipient, @Nullable Money price) {
    Hash payload = ownReport(derivative).payloadHash();
    Transfer transfer =
        new Transfer(address(), recipient, derivative, payload, price, Nonce.random());
    TransferOffer offer = checked(submit("/v1/transfers", transfer).as(TransferOffer.class));
    Untrustworthy.unlessEqual("the offer's id", transfer.digest(client.domain()), offer.id());
    return offer;
  }

  /** The currencies of the terms behind the deliveries that a derivative of the caller's used. */
  public Set<String> currenciesBehind(RecordId derivative) {
    Set<RecordId> terms = new HashSet<>();
    for (RecordId used : ownReport(derivative).used()) {
      terms.add(linked(used, Delivery.class).statement().terms());
    }
    Set<String> currencies = new TreeSet<>();
    for (RecordId id : terms) {
      Money price = linked(id, Terms.class).price();
      if (price != null) {
        currencies.add(price.currency());
      }
    }
    return currencies;
  }

  /** An offer, checked to be the one with this id and to be signed by its creator. */
  public TransferOffer transfer(Hash id) {
    TransferOffer offer = checked(send(Call.get("/v1/transfers/" + id)).as(TransferOffer.class));
    Untrustworthy.unlessEqual("the offer's id", id, offer.id());
    return offer;
  }

  /** The offers made by or to the caller, each checked as {@link #transfer} does. */
  public Iterable<TransferOffer> transfers() {
    Iterable<TransferOffer> listed = list(Call.get("/v1/transfers"), TransferOffer.class);
    return () -> StreamSupport.stream(listed.spliterator(), false).map(this::checked).iterator();
  }

  /** The offers made to the caller that it has not accepted. */
  public List<TransferOffer> transfersToAccept() {
    return StreamSupport.stream(transfers().spliterator(), false)
        .filter(
            offer -> offer.distribution() == null && offer.transfer().recipient().equals(address()))
        .toList();
  }

  /** Countersigns an offer made to the caller. Its id fixes every term, the price included. */
  public Receipt acceptTransfer(Hash id) {
    Transfer transfer = transfer(id).transfer();
    if (!transfer.recipient().equals(address())) {
      throw new Refused(
          Code.WRONG_SIGNER,
          "the offer is made to " + transfer.recipient() + ", and this key is " + address());
    }
    ObjectNode request = Json.object().put("signature", key.sign(id).toString());
    return appended(
        send(Call.json("POST", "/v1/transfers/" + id + "/acceptance", request)),
        body -> body instanceof Distribution made && made.statement().equals(transfer));
  }

  private TransferOffer checked(TransferOffer offer) {
    Transfer transfer;
    try {
      transfer = offer.transfer();
    } catch (Malformed e) {
      throw new Untrustworthy("the transfer offer is malformed: " + e.getMessage());
    }
    Hash digest = transfer.digest(client.domain());
    Untrustworthy.unlessEqual("the digest of the offer's statement", offer.id(), digest);
    Optional<String> problem =
        new Endorsement("creator", transfer.creator(), offer.signature(), digest).problem();
    if (problem.isPresent()) {
      throw new Untrustworthy(problem.get());
    }
    return offer;
  }

  Report ownReport(RecordId id) {
    Report report = requireDerivative(id);
    if (!addresses.contains(report.creator())) {
      throw new Refused(Code.NOT_OWNER, "only the creator of derivative " + id + " may pass it on");
    }
    return report;
  }

  Report requireDerivative(RecordId id) {
    Body body = receipt(id).entry().body();
    if (!(body instanceof Derivative derivative)) {
      throw new Refused(
          Code.BAD_LINK, "record " + id + " is a " + body.kind() + ", not a derivative");
    }
    return derivative.statement();
  }

  private <T extends Body> T linked(RecordId id, Class<T> kind) {
    return body(receipt(id), kind);
  }

  private static <T extends Body> T body(Receipt receipt, Class<T> kind) {
    Body body = receipt.entry().body();
    Untrustworthy.unless(
        kind.isInstance(body),
        "the log links to record " + receipt.id() + ", which is a " + body.kind());
    return kind.cast(body);
  }

  /** Signs a statement and sends it. */
  Answer submit(String path, Statement statement) {
    ObjectNode request =
        Json.object().put("signature", key.sign(statement.digest(client.domain())).toString());
    request.set("statement", statement.toJson());
    try {
      return send(Call.json("POST", path, request));
    } catch (Refused e) {
      throw client.clockCheck().explain(e);
    }
  }

  /** Returns the offer's sealed file, whole and checked. */
  Path download(Offer offer, Path folder, DownloadProgress progress) throws IOException {
    Untrustworthy.unlessEqual("the offer's consumer", address(), offer.consumer());
    return new Download(this, offer, folder, progress).run();
  }
}
