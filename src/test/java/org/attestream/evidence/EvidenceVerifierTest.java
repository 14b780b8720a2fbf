package org.attestream.evidence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.attestream.audit.Verdict;
import org.attestream.evidence.EvidenceVerifier.Result;
import org.attestream.fingerprint.Fingerprint;
import org.attestream.fingerprint.Leak;
import org.attestream.fingerprint.Mark;
import org.attestream.fingerprint.MarkKey;
import org.attestream.fingerprint.Master;
import org.attestream.http.TestFolder;
import org.attestream.record.Address;
import org.attestream.record.Consent;
import org.attestream.record.Delivery;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.Feed;
import org.attestream.record.FeedMark;
import org.attestream.record.FeedName;
import org.attestream.record.Json;
import org.attestream.record.Preparation;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.StreamKey;
import org.attestream.record.Terms;
import org.attestream.record.Trust;
import org.attestream.rules.MemoryLog;
import org.attestream.tracing.Tables;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bundles as a provider could write them, honest or not. */
class EvidenceVerifierTest {
  private static final FeedName FEED = new FeedName("ais");
  private static final MarkKey KEY = MarkKey.derive(new byte[] {1}, "alice");
  private static final Address ALICE = MemoryLog.ALICE.address();
  private static final Address HEIR = MemoryLog.SPARES.get(0).address();

  @TempDir Path folder;
  private final MemoryLog log = new MemoryLog();
  private Mark mark = Tables.mark("0.0005");
  private final RecordId feed = log.append(new Feed(FEED, mark.toJson()));
  private final List<RecordId> moves = new ArrayList<>();
  private RecordId changedMark;
  private Master master;
  private String copy;
  private RecordId delivery;

  private RecordId open() {
    return log.terms(new StreamKey(FEED, ALICE), 1000, Early.ALLOW);
  }

  private RecordId openLicensed() {
    log.upgrade();
    return log.append(
        new Terms(
            new StreamKey(FEED, ALICE),
            Duration.ofDays(1),
            Early.ALLOW,
            null,
            null,
            MemoryLog.LICENCE,
            null,
            null));
  }

  private void deliver(Address to, UnaryOperator<String> change) throws IOException {
    String table = Tables.table(1, 200);
    RecordId dataset =
        log.append(
            new Preparation(
                FEED, "a.csv", table.length(), MemoryLog.hash(table), log.freshNonce()));
    master = Master.of(dataset.value(), Files.writeString(folder.resolve("a.csv"), table));
    copy = change.apply(Tables.copy(mark, master, KEY));
    StreamKey stream = new StreamKey(FEED, to);
    Consent consent =
        new Consent(
            MemoryLog.PROVIDER.address(),
            to,
            MemoryLog.hash(copy),
            log.freshHash(),
            dataset,
            log.state().stream(stream).orElseThrow().terms(),
            log.freshNonce());
    delivery =
        log.append(
            log.delivery(
                stream,
                log.state().upgraded().isEmpty() ? consent : consent.bound(log.binding(consent))));
  }

  private static BundleWriter.Content content(String text) {
    return () -> new ByteArrayInputStream(text.getBytes(UTF_8));
  }

  /** Some rows of the copy, with noise added so that each row adds only a little to the score. */
  private Leak leak(int rows) throws IOException {
    Random random = new Random(3);
    String noisy =
        Pattern.compile("\\d+\\.\\d+")
            .matcher(Tables.rows(copy, rows))
            .replaceAll(
                value ->
                    String.format(
                        Locale.ROOT,
                        "%.6f",
                        Double.parseDouble(value.group()) + 0.0005 * random.nextGaussian()));
    return Leak.of(Files.writeString(folder.resolve("found.csv"), Tables.HEADER + noisy));
  }

  private Rerun rerun(Leak leak, double bound) throws IOException {
    return Rerun.of(mark.fingerprint(), List.of(master), KEY, leak, bound);
  }

  private Path bundle(int rows, long candidates) throws IOException {
    Leak leak = leak(rows);
    Consent consent = ((Delivery) log.entry(delivery).body()).statement();
    Receipt terms = log.receipt(consent.terms());
    return bundle(
        leak,
        candidates,
        consent.consumer(),
        new BundleWriter.Exhibit(
            log.receipt(consent.preparation()),
            master,
            log.receipt(delivery),
            content(copy),
            terms,
            ((Terms) terms.entry().body()).licence() == null
                ? null
                : content("Do not redistribute.")));
  }

  private Path bundle(Leak leak, long candidates, Address consumer, BundleWriter.Exhibit exhibit)
      throws IOException {
    BundleWriter writer =
        new BundleWriter(log.receipt(feed), leak, Master.of(0, leak.path()).hash());
    writer.accuse(
        new BundleWriter.Finding(
            consumer,
            KEY,
            rerun(leak, 1e-6),
            List.of(exhibit),
            changedMark == null ? null : log.receipt(changedMark),
            moves.stream().map(log::receipt).toList()));
    Path zip = folder.resolve("bundle.zip");
    try (OutputStream out = Files.newOutputStream(zip)) {
      writer.write(1e-6, candidates, true, out);
    }
    Path bundle = Files.createTempDirectory(folder, "bundle");
    Layout.unpack(zip, bundle);
    return bundle;
  }

  private Result verify(Path bundle) throws IOException {
    return EvidenceVerifier.verify(bundle, log.trust(), null, 1e-6);
  }

  private static void edit(Path bundle, String pattern, String to) throws IOException {
    Path claim = bundle.resolve(Layout.CLAIM);
    String before = Files.readString(claim);
    assertThat(before).containsPattern(pattern);
    Files.writeString(claim, before.replaceAll(pattern, to));
  }

  private static void assertEnds(Result result, Verdict verdict, String... reason) {
    assertThat(result.reason()).contains(reason);
    assertThat(result.verdict()).isEqualTo(verdict);
    assertThat(result.accused()).hasSize(verdict == Verdict.VERIFIED ? 1 : 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"table", "document"})
  void aReleasedBundleVerifies(String type) throws IOException {
    Path release = Path.of("src/test/resources/golden/releases/0.1.0");
    Trust trust = Trust.parse(Files.readAllBytes(release.resolve("data/trust.json")));

    assertEnds(
        EvidenceVerifier.verify(release.resolve(type).resolve("evidence"), trust, null, 1e-6),
        Verdict.VERIFIED,
        "1 in 1,000,000");
  }

  @Test
  void aFindingThatNeedsNothingNewIsWrittenInVersionOne() throws IOException {
    RecordId terms = open();
    deliver(ALICE, same -> same);
    log.upgrade();
    Path bundle = bundle(100, 1);

    assertThat(bundle.resolve(Layout.CLAIM))
        .content()
        .contains("\"version\" : 1")
        .doesNotContain("mark", "moves");
    assertThat(bundle.resolve(Layout.receipt(terms))).doesNotExist();
    assertEnds(verify(bundle), Verdict.VERIFIED, ALICE.toString());
  }

  @Test
  void theLicenceIsNamedAndMustBeTheSignedOneInEitherVersion() throws IOException {
    RecordId terms = openLicensed();
    deliver(ALICE, same -> same);
    Path bundle = bundle(100, 1);

    assertEnds(verify(bundle), Verdict.VERIFIED, "signed the licence \"Data licence\"");
    assertThat(bundle.resolve(Layout.REPORT)).content().contains("`Data licence`");
    Files.writeString(bundle.resolve(Layout.licence(terms)), "Pay a million.");
    assertEnds(verify(bundle), Verdict.WRONG, "does not have the signed hash");
    edit(bundle, "\"version\" : 2", "\"version\" : 1");
    edit(bundle, "(?s),\\s*\"mark\".*?]", "");
    assertEnds(verify(bundle), Verdict.WRONG, "does not have the signed hash");
  }

  @Test
  void termsFromAnotherHistoryAreNotThoseThatWereSigned() throws IOException {
    RecordId terms = openLicensed();
    deliver(ALICE, same -> same);
    Path bundle = bundle(100, 1);
    MemoryLog fork = new MemoryLog();
    log.entries().subList(1, (int) terms.value()).stream().map(Entry::body).forEach(fork::append);
    fork.terms(new StreamKey(FEED, ALICE), 1, Early.HOLD);
    Files.writeString(bundle.resolve(Layout.receipt(terms)), fork.receipt(terms).toString());

    assertEnds(verify(bundle), Verdict.WRONG, "signed for other terms");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aMoveThatTheOldKeyDidNotSignIsCalledOut(boolean cosigned) throws IOException {
    openLicensed();
    deliver(ALICE, same -> same);
    moves.add(log.append(log.move(ALICE, HEIR, cosigned)));
    Path bundle = bundle(100, 1);
    Result result = verify(bundle);

    assertThat(result.verdict()).isEqualTo(Verdict.VERIFIED);
    for (String text : List.of(result.reason(), Files.readString(bundle.resolve(Layout.REPORT)))) {
      assertThat(text.contains("did not sign the move")).isEqualTo(!cosigned);
      assertThat(text.contains("could download the old key's copies")).isEqualTo(!cosigned);
    }
  }

  @Test
  void inheritedTermsNeedTheMoveAndAChangedMarkItsEntry() throws IOException {
    openLicensed();
    moves.add(log.append(log.move(ALICE, HEIR, false)));
    RecordId other = log.append(log.move(MemoryLog.BOB.address(), MemoryLog.CAROL.address(), true));
    mark = Tables.mark("0.002");
    changedMark = log.append(new FeedMark(new Feed(FEED, mark.toJson())));
    deliver(HEIR, same -> same);
    assertEnds(verify(bundle(100, 1)), Verdict.VERIFIED, HEIR + " signed the licence");

    Path withoutMark = bundle(100, 1);
    edit(withoutMark, "\"mark\" : \\d+", "\"mark\" : null");
    assertEnds(verify(withoutMark), Verdict.WRONG, "the copy of delivery");
    moves.clear();
    assertEnds(verify(bundle(100, 1)), Verdict.WRONG, "no move in the bundle");
    moves.add(other);
    assertEnds(verify(bundle(100, 1)), Verdict.WRONG, "not those of " + HEIR);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void claimingFewerCandidatesGainsNothing(boolean versionTwo) throws IOException {
    if (versionTwo) {
      log.upgrade();
    }
    for (int window = 1; window <= 100; window++) {
      log.terms(new StreamKey(FEED, MemoryLog.BOB.address()), window, Early.ALLOW);
    }
    open();
    deliver(ALICE, same -> same);
    int rows = 1;
    while (!rerun(leak(rows), 1e-6).accuses()) {
      rows++;
    }
    assertThat(rerun(leak(rows), 1e-6 * Rerun.shareOf(delivery)).accuses()).isFalse();
    Path bundle = bundle(rows, 10_000);
    assertEnds(verify(bundle), Verdict.WRONG, "accuses nobody");

    edit(bundle, "\"candidates\" : 10000", "\"candidates\" : 1");

    assertEnds(verify(bundle), Verdict.COULD_NOT_CHECK, "nothing signed shows");
    assertEnds(
        EvidenceVerifier.verify(bundle, log.trust(), null, 0.01), Verdict.VERIFIED, "1 in 100;");
  }

  @Test
  void theSharesOfAllIndexesSumToOne() {
    long count = (1 << 20) - 2;
    double sum = LongStream.range(0, count).mapToDouble(i -> Rerun.shareOf(new RecordId(i))).sum();

    assertThat(sum).isCloseTo(1 - 1 / 20.0, within(1e-9));
    assertThat(Rerun.shareOf(new RecordId(Json.MAX_INTEGER))).isPositive();
    assertThat(Rerun.share(10_000, List.of(new RecordId(3)))).isEqualTo(1e-4);
    assertThat(Rerun.share(1, List.of(new RecordId(90), new RecordId(3))))
        .isEqualTo(Rerun.shareOf(new RecordId(90)));
  }

  @Test
  void aTableThatFitsTheKeyButIsNotItsCopyIsWrong() throws IOException {
    open();
    deliver(ALICE, exact -> exact.replace("s1-199,", "s1-199b,"));

    assertEnds(verify(bundle(100, 1)), Verdict.WRONG, "resembles", "byte for byte");
  }

  @Test
  void onlyANativeCodecExcusesAnInexactRemake() throws IOException {
    Path golden = Path.of("src/test/resources/golden");
    Fingerprint documents = Mark.parse(Json.object().put("type", "document")).fingerprint();
    Fingerprint images = Mark.parse(Json.object().put("type", "image")).fingerprint();
    Path archive = folder.resolve("a.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      zip.putNextEntry(new ZipEntry("a.md"));
      Files.copy(golden.resolve("document-v1/master.md"), zip);
    }

    for (String table : List.of("master.csv", "master.jsonl", "master.parquet")) {
      assertThat(
              mark.fingerprint().remakesExactly(Master.of(0, golden.resolve("table-v1/" + table))))
          .as(table)
          .isTrue();
    }
    assertThat(documents.remakesExactly(Master.of(0, golden.resolve("document-v1/master.md"))))
        .isTrue();
    assertThat(documents.remakesExactly(Master.of(0, archive))).isFalse();
    assertThat(images.remakesExactly(Master.of(0, golden.resolve("image-v1/master.png"))))
        .isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"train/a.csv", "../a.csv"})
  void aSignedFolderIsEvidenceOnlyIfItsPathsAreSafe(String path) throws IOException {
    log.upgrade();
    RecordId terms = open();
    String table = Tables.table(1, 200);
    master = Master.of(0, Files.writeString(folder.resolve("a.csv"), table));
    copy = Tables.copy(mark, master, KEY);
    TestFolder published = new TestFolder().with(path, table.getBytes(UTF_8));
    TestFolder delivered = new TestFolder().with(path, copy.getBytes(UTF_8));
    RecordId dataset =
        log.append(
            new Preparation(
                FEED, "shards", table.length(), published.hash(), log.freshNonce(), 1L));
    Consent consent =
        new Consent(
            MemoryLog.PROVIDER.address(),
            ALICE,
            delivered.hash(),
            log.freshHash(),
            dataset,
            terms,
            log.freshNonce());
    delivery =
        log.append(log.delivery(new StreamKey(FEED, ALICE), consent.bound(log.binding(consent))));
    BundleWriter.Exhibit exhibit =
        new BundleWriter.Exhibit(
            log.receipt(dataset),
            Master.of(0, Files.write(folder.resolve("manifest"), published.manifest())),
            log.receipt(delivery),
            content(new String(delivered.manifest(), UTF_8)),
            log.receipt(terms),
            null,
            List.of(new BundleWriter.FolderFile(0, master, content(copy))));

    Result result = verify(bundle(leak(200), 1, ALICE, exhibit));

    if (path.startsWith("..")) {
      assertEnds(result, Verdict.WRONG, ".manifest", "../a.csv");
    } else {
      assertEnds(result, Verdict.VERIFIED, ALICE.toString());
    }
  }

  @Test
  void aLaterVersionCouldNotBeChecked() throws IOException {
    byte[] claim = "{\"version\":4,\"anything\":[]}".getBytes(UTF_8);
    Files.write(folder.resolve(Layout.CLAIM), claim);
    Path archive = folder.resolve("later.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      zip.putNextEntry(new ZipEntry("manifests/1"));
      zip.putNextEntry(new ZipEntry(Layout.CLAIM));
      zip.write(claim);
    }

    assertEnds(verify(folder), Verdict.COULD_NOT_CHECK, "version 4", "update");
    assertThat(Layout.claim(archive).flatMap(EvidenceVerifier::ofLaterVersion))
        .contains(verify(folder));
  }
}
