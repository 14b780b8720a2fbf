package org.attestream.audit.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.attestream.rules.MemoryLog.ALICE;
import static org.attestream.rules.MemoryLog.BOB;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.attestream.TestChain;
import org.attestream.audit.Verdict;
import org.attestream.audit.log.ForgedLog.Draft;
import org.attestream.audit.source.ExportFolder;
import org.attestream.audit.source.LogSource;
import org.attestream.chain.ChainReader;
import org.attestream.record.AnchorTarget;
import org.attestream.record.Delivery;
import org.attestream.record.Early;
import org.attestream.record.Entry;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.LaterLog;
import org.attestream.record.LogKey;
import org.attestream.record.LogSigner;
import org.attestream.record.NewAnchorTarget;
import org.attestream.record.Preparation;
import org.attestream.record.RecordId;
import org.attestream.record.Signature;
import org.attestream.record.StreamKey;
import org.attestream.record.Suspension;
import org.attestream.record.TreeHead;
import org.attestream.record.Trust;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The provider holds all its keys, and signs and hashes again after each change. */
class DishonestProviderIT {
  private static final FeedName FEED = new FeedName("ships");
  private static final StreamKey ALICES = new StreamKey(FEED, ALICE.address());
  private static final StreamKey BOBS = new StreamKey(FEED, BOB.address());

  private final MemoryLog log = new MemoryLog();
  private AnchorTarget target;
  private RecordId delivery;

  @BeforeEach
  void honestStart() {
    target = TestChain.deploy(TestChain.fundedAccount());
    log.append(new NewAnchorTarget(target));
    log.createFeed(FEED);
    log.terms(ALICES, 1000, Early.HOLD);
    log.terms(BOBS, 1000, Early.HOLD);
    delivery = log.deliver(ALICES);
    anchor();
    log.publish(FEED);
    log.publish(FEED);
    log.publish(FEED);
    anchor();
  }

  private void anchor() {
    TestChain.anchor(TestChain.rpcUrl(), target, log.checkpoint(log.entries().size()).head());
  }

  private Audit audit() {
    return Audit.of(log.trust()).onChain(List.of(TestChain.rpcUrl()));
  }

  private Finding caught(LogSource source, String rule, long entry) throws IOException {
    AuditReport report = audit().run(source);
    assertThat(report.verdict()).as(report.reason()).isEqualTo(Verdict.WRONG);
    Finding finding = report.findings().get(0);
    assertThat(finding.rule()).as(report.reason()).isEqualTo(rule);
    assertThat(finding.entry()).isEqualTo(entry);
    assertThat(finding.expected()).isNotBlank().isNotEqualTo(finding.found());
    return finding;
  }

  @Test
  void theUntouchedLogPasses() throws IOException {
    log.publish(FEED);
    AuditReport report = audit().run(ForgedLog.of(log));
    assertThat(report.verdict()).isEqualTo(Verdict.VERIFIED);
    assertThat(report.coverage().anchors()).isEqualTo(2);
    assertThat(report.coverage().anchored()).isEqualTo(10);
    assertThat(report.toJson().path("onlySigned").asLong()).isEqualTo(1);
    assertThat(report.signatures()).isEqualTo(12);
  }

  private Draft otherDataset() {
    return new Draft(
        log.now(), new Preparation(FEED, "other.bin", 1, log.freshHash(), log.freshNonce()));
  }

  @Test
  void editingAnAnchoredEntry() throws IOException {
    assertThat(
            caught(
                    ForgedLog.changed(log, drafts -> drafts.set(8, otherDataset())),
                    "anchor-root",
                    7)
                .problem())
        .contains("from 7 to 9");
  }

  @Test
  void removingOne() throws IOException {
    log.publish(FEED);
    caught(ForgedLog.changed(log, drafts -> drafts.remove(8)), "anchor-root", 7);
  }

  @Test
  void insertingOne() throws IOException {
    caught(ForgedLog.changed(log, drafts -> drafts.add(8, otherDataset())), "anchor-root", 7);
  }

  @Test
  void reorderingTwo() throws IOException {
    caught(ForgedLog.changed(log, drafts -> Collections.swap(drafts, 7, 8)), "anchor-root", 7);
  }

  @Test
  void truncatingFailsAServerAndShowsInAnExport(@TempDir Path folder) throws Exception {
    caught(ForgedLog.firstOf(log, 8), "truncation", 8);
    AuditReport report = audit().run(ForgedLog.firstOf(log, 8).export(folder));
    assertThat(report.beyond()).isEqualTo(2);
    assertThat(report.coverage().anchored()).isEqualTo(7);
    assertThat(report.reason()).contains("the chain knows of 2 more");
  }

  @Test
  void forgingAConsent() throws IOException {
    Delivery real = log.delivery(BOBS, log.next(BOBS).orElseThrow());
    Signature forged = MemoryLog.PROVIDER.sign(real.statement().digest(MemoryLog.DOMAIN));
    Finding finding =
        caught(
            ForgedLog.plus(log, new Delivery(FEED, null, real.key(), real.statement(), forged)),
            "consumer-signature",
            10);
    assertThat(finding.found()).isEqualTo(MemoryLog.PROVIDER.address().toString());
  }

  @Test
  void replayingAConsent() throws IOException {
    caught(ForgedLog.plus(log, log.entries().get((int) delivery.value()).body()), "nonce", 10);
  }

  @Test
  void deliveringPastTheGate() throws IOException {
    Delivery next = log.delivery(ALICES, log.next(ALICES).orElseThrow());
    assertThat(caught(ForgedLog.plus(log, next), "gate", 10).found()).contains("not reported yet");
    log.advance(1001);
    assertThat(caught(ForgedLog.plus(log, next), "gate", 10).found())
        .contains("was not reported by");
  }

  @Test
  void suspendingDespiteATimelyReport() throws IOException {
    log.advance(1000);
    log.append(log.report(ALICE.address(), null, delivery));
    log.advance(5000);
    assertThat(
            caught(ForgedLog.plus(log, new Suspension(ALICES, delivery)), "suspension", 11).found())
        .contains("no report is owed");
  }

  @Test
  void linkingAnotherConsumersDelivery() throws IOException {
    caught(ForgedLog.plus(log, log.report(BOB.address(), null, delivery)), "ownership", 10);
  }

  @Test
  void anchoringAFalseRootOnceAndTrueOnesAfterwards() throws IOException {
    log.publish(FEED);
    Hash transaction =
        TestChain.anchor(TestChain.rpcUrl(), target, new TreeHead(11, log.freshHash()));
    log.publish(FEED);
    anchor();
    assertThat(caught(ForgedLog.of(log), "false-anchor", 10).problem())
        .contains(transaction.toString());
  }

  @Test
  void turningTheClockBack() throws IOException {
    caught(
        ForgedLog.changed(
            log, drafts -> drafts.add(new Draft(log.now() - 1, otherDataset().body()))),
        "time",
        10);
  }

  @Test
  void datingAnEntryAfterItsAnchor() throws IOException {
    Instant block = new ChainReader(TestChain.rpcUrl()).latestBlock().time();
    log.advance(block.plus(Duration.ofDays(2)).toEpochMilli() - log.now());
    log.publish(FEED);
    log.publish(FEED);
    anchor();
    caught(ForgedLog.of(log), "anchor-time", 10);
    assertThat(audit().tolerating(Duration.ofDays(3)).run(ForgedLog.of(log)).verdict())
        .isEqualTo(Verdict.VERIFIED);
  }

  @Test
  void datingAnUnanchoredSuspensionAMonthAhead() throws IOException {
    Clock clock = Clock.fixed(Instant.ofEpochMilli(log.now()), ZoneOffset.UTC);
    log.advance(Duration.ofDays(31).toMillis());
    log.append(new Suspension(ALICES, delivery));
    AuditReport report = audit().at(clock).checkingTimes().run(ForgedLog.of(log));
    assertThat(report.verdict()).isEqualTo(Verdict.COULD_NOT_CHECK);
    assertThat(report.reason()).contains("entry 10, rule time");
  }

  private AuditReport withinAnHour(long age, LogSource source) throws IOException {
    return audit()
        .at(Clock.fixed(Instant.ofEpochMilli(log.now() + age), ZoneOffset.UTC))
        .anchoredWithin(Duration.ofHours(1))
        .run(source);
  }

  @Test
  void leavingAnOldEntryUnanchored(@TempDir Path folder) throws Exception {
    long hour = Duration.ofHours(1).toMillis();
    log.publish(FEED);
    assertThat(withinAnHour(hour, ForgedLog.of(log)).findings()).isEmpty();
    AuditReport late = withinAnHour(hour + 1, ForgedLog.of(log));
    assertThat(late.verdict()).isEqualTo(Verdict.WRONG);
    assertThat(late.reason()).contains("entry 10, rule anchor-age");

    ExportFolder old = ForgedLog.of(log).export(folder);
    log.publish(FEED);
    anchor();
    assertThat(withinAnHour(hour + 1, ForgedLog.of(log)).findings()).isEmpty();
    AuditReport behind = withinAnHour(hour + 1, old);
    assertThat(behind.verdict()).isEqualTo(Verdict.COULD_NOT_CHECK);
    assertThat(behind.reason()).contains("audit a newer export");
  }

  @Test
  void aClockThatRunsAheadOfTheChainAccusesNobody() throws IOException {
    Instant block = new ChainReader(TestChain.rpcUrl()).latestBlock().time();
    log.advance(block.toEpochMilli() - log.now());
    log.publish(FEED);
    AuditReport report = withinAnHour(Duration.ofDays(1).toMillis(), ForgedLog.of(log));
    assertThat(report.verdict()).isEqualTo(Verdict.COULD_NOT_CHECK);
    assertThat(report.reason()).contains("rule anchor-age", "check your clock");
  }

  @Test
  void anUnknownEntryHidesNoRewriteAndSettlesNoAnchor(@TempDir Path folder) throws IOException {
    LaterLog later = new LaterLog(log).lease().lease();
    TestChain.anchor(TestChain.rpcUrl(), target, later.checkpoint().head());
    Path state = folder.resolve("state");
    AuditReport report = audit().keepingState(state).run(new ExportFolder(later.export(folder)));
    assertThat(report.findings()).extracting(Finding::rule).containsExactly("version");
    assertThat(report.coverage().anchored()).isEqualTo(12);
    assertThat(Json.parse(Files.readAllBytes(state.resolve("state.json"))).findValues("size"))
        .isNotEmpty()
        .allMatch(size -> size.asLong() <= 10);
    caught(
        new ExportFolder(new LaterLog(log).lease().known(otherDataset().body()).export(folder)),
        "anchor-root",
        10);
  }

  @Test
  void movingTheAnchorsToAnUntrustedTarget() throws IOException {
    AuditReport report =
        audit()
            .run(
                ForgedLog.plus(
                    log, new NewAnchorTarget(TestChain.deploy(TestChain.fundedAccount()))));
    assertThat(report.verdict()).isEqualTo(Verdict.COULD_NOT_CHECK);
    assertThat(report.reason()).contains("not in the trust file");
  }

  @Test
  void changingALineWithoutSigningAgain() throws IOException {
    BiFunction<String, String, LogSource> edit =
        (from, to) ->
            new Spoiled(
                ForgedLog.of(log),
                (index, line) ->
                    index == 8 ? new String(line, UTF_8).replace(from, to).getBytes(UTF_8) : line);
    caught(edit.apply("data.bin", "date.bin"), "provider-signature", 8);
    caught(edit.apply("\"kind\":", "\"kind\": "), "form", 8);
    caught(
        new Spoiled(
            ForgedLog.of(log), (index, line) -> index == 8 ? log.entries().get(9).bytes() : line),
        "index",
        8);
    caught(
        new Spoiled(ForgedLog.of(log), (index, line) -> index < 8 ? line : null), "truncation", 8);
  }

  @Test
  void signingOneEntryAgainButNotTheRest() throws IOException {
    Function<Integer, LogSource> replace =
        at ->
            new Spoiled(
                ForgedLog.of(log),
                (index, line) ->
                    index != at
                        ? line
                        : Entry.sign(
                                new RecordId(at),
                                log.now(),
                                log.entries().get(at).prev(),
                                otherDataset().body(),
                                MemoryLog.DOMAIN,
                                MemoryLog.PROVIDER)
                            .bytes());
    caught(replace.apply(8), "hash-chain", 9);
    assertThat(Audit.of(log.trust()).run(replace.apply(9)).findings())
        .extracting(Finding::rule)
        .containsExactly("checkpoint-root");
  }

  @Test
  void anotherLogsKeyIsNotTrusted() throws IOException {
    LogKey other = new LogSigner(log.trust().origin(), log.freshHash().bytes()).key();
    assertThat(
            Audit.of(new Trust(other, log.trust().provider(), List.of()))
                .run(ForgedLog.of(log))
                .findings())
        .extracting(Finding::rule)
        .containsExactly("checkpoint-signature");
    assertThat(
            Audit.of(new Trust(log.trust().logKey(), BOB.address(), List.of()))
                .run(ForgedLog.of(log))
                .findings())
        .extracting(Finding::rule)
        .containsExactly("genesis");
  }
}
