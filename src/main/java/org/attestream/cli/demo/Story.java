package org.attestream.cli.demo;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.attestream.api.AnchorSummary;
import org.attestream.api.ApiJson;
import org.attestream.api.RecordSummary;
import org.attestream.api.TraceResult;
import org.attestream.audit.ReceiptVerifier;
import org.attestream.audit.Verdict;
import org.attestream.audit.Verification;
import org.attestream.chain.ChainReader;
import org.attestream.client.AttestreamClient;
import org.attestream.client.Fetched;
import org.attestream.client.PartyClient;
import org.attestream.client.ProviderClient;
import org.attestream.client.Published;
import org.attestream.client.Refused;
import org.attestream.fingerprint.table.TableMark;
import org.attestream.fingerprint.table.TableRows;
import org.attestream.internal.io.SmallFile;
import org.attestream.record.Distribution;
import org.attestream.record.Early;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.Kind;
import org.attestream.record.Money;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.SigningKey;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.Terms;
import org.attestream.record.TreeHead;
import org.attestream.rules.Code;
import org.attestream.server.Server;
import org.jspecify.annotations.Nullable;

/** A provider, two consumers and a recipient, from publishing to tracing. */
final class Story {
  private static final FeedName FEED = new FeedName("demo");
  private static final Duration BOBS_WINDOW = Duration.ofSeconds(1);
  private static final long PAPER_GAS_PER_ROUND = 657_086;
  private static final long EXCERPT_ROWS = 300;

  private final Narrator narrator;
  private final Server server;
  private final Material material;
  private final Path folder;
  private final ProviderClient provider;
  private final PartyClient alice;
  private final PartyClient bob;
  private final PartyClient carol;

  Story(Narrator narrator, Server server, Material material, Path folder) {
    this.narrator = narrator;
    this.server = server;
    this.material = material;
    this.folder = folder;
    AttestreamClient client = AttestreamClient.connect(server.uri(), server.trust());
    provider = client.provider(server.providerToken());
    alice = client.party(SigningKey.random());
    bob = client.party(SigningKey.random());
    carol = client.party(SigningKey.random());
  }

  ObjectNode tell() throws IOException {
    provider.createFeed(FEED, material.mark().toJson());
    AnchorSummary first = provider.anchor().anchor();
    publish();

    narrator.chapter("Each consumer signs for a sealed copy, and the receipt holds its key");
    Fetched alices = fetch(alice, "Alice");
    Fetched bobs = fetch(bob, "Bob");
    compare(alices.file(), bobs.file());

    buildAndSell(alices);
    staySilent(bobs);
    AnchorSummary anchor = anchorAndVerify(alices);
    TraceResult trace = trace(bobs.file());
    long gas = account(first, anchor);
    suggest();

    ObjectNode summary =
        Json.object().put("gasUsed", gas).put("paperGasPerRound", PAPER_GAS_PER_ROUND);
    summary.put("leaker", bob.address().toString());
    summary.set("accused", ApiJson.MAPPER.valueToTree(trace.accused()));
    summary.set("claims", narrator.claims());
    return summary;
  }

  private void publish() throws IOException {
    narrator.chapter("The provider opens two streams and publishes three datasets");
    open(alice, "Alice", Duration.ofHours(24), "24 hours");
    open(bob, "Bob", BOBS_WINDOW, "one second");
    for (Path dataset : material.datasets()) {
      Published published = provider.publish(FEED, dataset);
      narrator.claim(
          isAbout(published.receipt(), dataset),
          "Record %s holds the hash of %s (%s bytes)."
              .formatted(
                  published.receipt().id(), dataset.getFileName(), grouped(Files.size(dataset))));
    }
  }

  private void open(PartyClient consumer, String name, Duration window, String inWords) {
    provider.open(new Terms(stream(consumer), window, Early.HOLD, new Money("12.50", "USD"), "10"));
    narrator.claim(
        consumer.streams(FEED, null).iterator().next().window() == window.toMillis(),
        "%s (%s) has %s to report each delivery.".formatted(name, consumer.address(), inWords));
  }

  private Fetched fetch(PartyClient consumer, String name) throws IOException {
    Fetched fetched = consumer.fetch(FEED, folder.resolve(name));
    narrator.claim(
        isAbout(fetched.receipt(), fetched.file()),
        "%s receives delivery %s, which opens to the signed hash."
            .formatted(name, fetched.receipt().id()));
    return fetched;
  }

  private void compare(Path alices, Path bobs) throws IOException {
    long different =
        Stream.of(
                SmallFile.sha256(alices),
                SmallFile.sha256(bobs),
                SmallFile.sha256(material.datasets().get(0)))
            .distinct()
            .count();
    if (material.isMarked()) {
      narrator.claim(different == 3, "Their copies differ from each other and from the master.");
    } else {
      narrator.claim(different == 1, "An opaque feed has no mark: both copies equal the master.");
    }
  }

  private void buildAndSell(Fetched first) throws IOException {
    narrator.chapter("Alice reports a model, refines it, and passes it to Carol");
    narrator.claim(
        isRefused(alice, Code.REPORT_OWED), "Until she reports, the gate holds her next dataset.");
    RecordId model = report(first, null, "a stand-in model");
    Fetched second = fetch(alice, "Alice");
    RecordId refined = report(second, model, "a refinement of model " + model);
    Hash offer = alice.offerTransfer(refined, carol.address(), new Money("100", "USD")).id();
    Receipt sale = carol.acceptTransfer(offer);
    narrator.claim(
        sale.entry().body() instanceof Distribution signed
            && signed.signers().equals(List.of(alice.address(), carol.address())),
        "Alice and Carol both sign its sale: record " + sale.id() + ".");
    Map<RecordId, Kind> ancestry = new HashMap<>();
    provider.ancestry(sale.id()).forEach(record -> ancestry.put(record.id(), record.kind()));
    narrator.claim(
        ancestry
                .keySet()
                .containsAll(List.of(refined, model, first.receipt().id(), second.receipt().id()))
            && Collections.frequency(ancestry.values(), Kind.PREPARATION) == 2,
        "Its lineage leads back through both models and both deliveries to two datasets.");
  }

  private RecordId report(Fetched data, @Nullable RecordId parent, String what) throws IOException {
    RecordId used = data.receipt().id();
    Path model =
        Files.writeString(folder.resolve("model-" + used), what + " from delivery " + used);
    Receipt receipt = alice.report(SmallFile.sha256(model), List.of(used), parent);
    narrator.claim(
        isAbout(receipt, model), "She reports " + what + ": record " + receipt.id() + ".");
    return receipt.id();
  }

  private void staySilent(Fetched delivery) throws IOException {
    narrator.chapter("Bob stays silent");
    long deadline = delivery.receipt().entry().time() + BOBS_WINDOW.toMillis();
    while (System.currentTimeMillis() <= deadline) {
      LockSupport.parkUntil(deadline + 1);
    }
    narrator.claim(
        isRefused(bob, Code.WINDOW_MISSED), "His window passes, and his next request is refused.");
    Iterator<RecordSummary> suspensions = provider.records(null, Kind.SUSPENSION, FEED).iterator();
    RecordId missed = delivery.receipt().id();
    narrator.claim(
        suspensions.hasNext()
            && bob.receipt(suspensions.next().id())
                .entry()
                .body()
                .equals(new Suspension(stream(bob), missed))
            && isRefused(bob, Code.STREAM_SUSPENDED),
        "His stream is suspended, by a record that names the missed delivery " + missed + ".");
    Receipt reinstated = provider.reinstate(stream(bob));
    narrator.claim(
        bob.streams(FEED, null).iterator().next().gate().equals("admit"),
        "The provider reinstates him (record "
            + reinstated.id()
            + "), and the gate admits him again.");
    fetch(bob, "Bob");
  }

  private AnchorSummary anchorAndVerify(Fetched delivery) throws IOException {
    narrator.chapter("The log is anchored, and a receipt is checked against the chain");
    AnchorSummary anchor = provider.anchor().anchor();
    Receipt receipt = alice.receipt(delivery.receipt().id());
    narrator.claim(
        receipt.proof().checkpoint().head().equals(new TreeHead(anchor.size(), anchor.root())),
        "One transaction anchors "
            + anchor.size()
            + " entries, Alice's first delivery among them.");
    ReceiptVerifier verifier = new ReceiptVerifier(server.trust());
    Hash payload = SmallFile.sha256(delivery.file());
    Verification honest = verifier.verify(receipt, payload, server.rpc());
    narrator.claim(
        honest.verdict() == Verdict.VERIFIED && honest.anchorChecked(),
        "Her receipt passes all %s checks: signatures, inclusion, checkpoint, file and chain."
            .formatted(honest.checks().size()));
    ObjectNode tampered = receipt.toJson();
    tampered.withObject("/entry").put("time", receipt.entry().time() + 1);
    narrator.claim(
        verifier.verify(ApiJson.bytes(tampered), payload, server.rpc()).verdict() == Verdict.WRONG,
        "With its time changed by one millisecond, it is proven wrong.");
    return anchor;
  }

  private TraceResult trace(Path bobsCopy) throws IOException {
    narrator.chapter("Bob's copy leaks");
    if (!(material.mark() instanceof TableMark table)) {
      TraceResult result = provider.trace(FEED, bobsCopy, null);
      narrator.claim(
          result.exactCopy() && result.accused().isEmpty(),
          "The trace recognises the file, and accuses nobody: Alice holds the same bytes.");
      return result;
    }
    Path leaked = bobsCopy;
    String leak = "The whole copy";
    boolean cut = TableRows.canCut(bobsCopy);
    if (cut) {
      TableRows rows = new TableRows(bobsCopy, table);
      long count = rows.count();
      long taken = Math.min(EXCERPT_ROWS, (count + 1) / 2);
      leaked = folder.resolve("leak.csv");
      rows.copy((count - taken) / 2, (count + taken) / 2, leaked);
      leak = "An excerpt of %s of its %s rows".formatted(grouped(taken), grouped(count));
    }
    TraceResult result = provider.trace(FEED, leaked, null);
    if (cut && result.accused().isEmpty() && !material.madeUp()) {
      narrator.aside(leak + " is too little evidence, so nobody is accused. All of it leaks next.");
      result = provider.trace(FEED, bobsCopy, null);
      leak = "The whole copy";
    }
    if (result.accused().isEmpty() && !material.madeUp()) {
      narrator.aside(
          "That is too little as well. Try more rows, more columns or a larger --sigma.");
    } else {
      narrator.claim(
          result.accused().equals(List.of(bob.address())),
          leak + " is traced to Bob, and not to Alice.");
      narrator.aside(
          String.format(
              Locale.ROOT,
              "He scores %.1f; a score of %.1f accuses.",
              result.ranking().get(0).score(),
              result.threshold()));
    }
    narrator.claim(
        provider.trace(FEED, material.datasets().get(0), null).accused().isEmpty(),
        "The provider's own master accuses nobody.");
    return result;
  }

  /** Reads the gas from the chain, not from the server. */
  private long account(AnchorSummary first, AnchorSummary last) {
    narrator.chapter("Gas");
    long gas = gasOf(last);
    narrator.claim(
        gas < PAPER_GAS_PER_ROUND,
        "That anchor took %s gas for %s new records. The paper pays %s for each round of four."
            .formatted(grouped(gas), last.size() - first.size(), grouped(PAPER_GAS_PER_ROUND)));
    narrator.aside(
        "Paid once before: the contract's deployment, and %s for the log's first anchor."
            .formatted(grouped(gasOf(first))));
    return gas;
  }

  private long gasOf(AnchorSummary anchor) {
    return new ChainReader(server.rpc())
        .transaction(anchor.target(), anchor.transaction())
        .orElseThrow()
        .gasUsed();
  }

  private void suggest() {
    narrator.chapter("What to try next");
    narrator.aside("attestream demo your.csv --type table --columns A,B --sigma 0.0005");
    narrator.aside(
        "attestream demo --keep           the same, and then the console in your browser");
    narrator.aside("attestream serve --data data     a server that keeps its log");
    narrator.aside("attestream --help                all commands; docs/README.md is the manual");
  }

  private static boolean isRefused(PartyClient consumer, Code expected) {
    try {
      consumer.offer(FEED);
      return false;
    } catch (Refused e) {
      return e.is(expected);
    }
  }

  private static boolean isAbout(Receipt receipt, Path file) throws IOException {
    return receipt.entry().body().payload().equals(Optional.of(SmallFile.sha256(file)));
  }

  private static StreamKey stream(PartyClient consumer) {
    return new StreamKey(FEED, consumer.address());
  }

  private static String grouped(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }
}
