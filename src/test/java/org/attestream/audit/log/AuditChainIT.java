package org.attestream.audit.log;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.attestream.FaultyRpc;
import org.attestream.TestChain;
import org.attestream.audit.Verdict;
import org.attestream.audit.source.ExportFolder;
import org.attestream.chain.ChainReader;
import org.attestream.chain.JsonRpc;
import org.attestream.record.AnchorTarget;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.Json;
import org.attestream.record.NewAnchorTarget;
import org.attestream.record.TreeHead;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An endpoint's trouble is never a pass and never an accusation. */
class AuditChainIT {
  private static final FeedName FEED = new FeedName("ships");

  private final MemoryLog log = new MemoryLog();
  private final List<Hash> transactions = new ArrayList<>();
  private AnchorTarget target;
  private FaultyRpc rpc;

  @BeforeEach
  void anchorThreeTimes() throws IOException {
    target = TestChain.deploy(TestChain.fundedAccount());
    log.append(new NewAnchorTarget(target));
    log.createFeed(FEED);
    for (int i = 0; i < 3; i++) {
      anchorMore();
    }
    rpc = new FaultyRpc(TestChain.rpcUrl());
  }

  private void anchorMore() {
    log.advance(60_000);
    log.publish(FEED);
    transactions.add(
        TestChain.anchor(TestChain.rpcUrl(), target, log.checkpoint(log.entries().size()).head()));
  }

  @AfterEach
  void stop() {
    rpc.close();
  }

  private Audit audit() {
    return Audit.of(log.trust()).onChain(List.of(rpc.url()));
  }

  private long block(int anchor) {
    return new ChainReader(TestChain.rpcUrl())
        .anchorsIn(target, transactions.get(anchor))
        .get(0)
        .block();
  }

  private void finalizeOnly(int anchor) {
    JsonNode block =
        new JsonRpc(TestChain.rpcUrl())
            .call("eth_getBlockByNumber", "0x" + Long.toHexString(block(anchor)), false);
    rpc.on(
        "eth_getBlockByNumber",
        (params, real) -> params.get(0).asText().equals("finalized") ? block : real.get());
  }

  @Test
  void worksThroughRateLimitsAndCappedRanges() throws IOException {
    AtomicInteger calls = new AtomicInteger();
    rpc.on(
        "*",
        (params, real) -> {
          if (calls.incrementAndGet() % 3 == 0) {
            throw new FaultyRpc.Reply(429, "slow down");
          }
          if (!params.path(0).path("fromBlock").equals(params.path(0).path("toBlock"))) {
            throw FaultyRpc.Reply.error(-32005, "the block range is too wide");
          }
          return real.get();
        });
    AuditReport report = audit().run(ForgedLog.of(log));
    assertThat(report.verdict()).as(report.reason()).isEqualTo(Verdict.VERIFIED);
    assertThat(report.coverage().anchors()).isEqualTo(3);
  }

  @Test
  void tellsFinalFromAnchoredAndGivesTheLongestWait() throws IOException {
    finalizeOnly(1);
    AuditReport.Coverage coverage = audit().run(ForgedLog.of(log)).coverage();
    assertThat(coverage.finalized()).isEqualTo(5);
    assertThat(coverage.anchored()).isEqualTo(6);
    Instant first = new ChainReader(TestChain.rpcUrl()).blockTime(block(0));
    assertThat(coverage.longestWait())
        .isEqualTo(Duration.between(Instant.ofEpochMilli(log.entries().get(0).time()), first));
  }

  @Test
  void aLaterAuditReadsOnlyAnchorsThatWereNotFinal(@TempDir Path state) throws IOException {
    finalizeOnly(1);
    Duration wait = audit().keepingState(state).run(ForgedLog.of(log)).coverage().longestWait();
    anchorMore();
    AuditReport.Coverage coverage = audit().keepingState(state).run(ForgedLog.of(log)).coverage();
    assertThat(coverage.anchors()).as("the last final one, and two more").isEqualTo(3);
    assertThat(coverage.anchored()).isEqualTo(7);
    assertThat(coverage.longestWait()).isEqualTo(wait);
  }

  @Test
  void anchorsThatAnEarlierAuditLeftOutAreCheckedLater(@TempDir Path state) throws IOException {
    log.publish(FEED);
    TestChain.anchor(TestChain.rpcUrl(), target, new TreeHead(7, log.freshHash()));
    anchorMore();
    assertThat(Audit.of(log.trust()).keepingState(state).run(ForgedLog.of(log)).verdict())
        .isEqualTo(Verdict.VERIFIED);
    for (int run = 0; run < 2; run++) {
      assertThat(audit().keepingState(state).run(ForgedLog.of(log)).findings())
          .extracting(Finding::rule)
          .containsExactly("false-anchor");
    }
  }

  @Test
  void anUnreachableEndpointCouldNotCheck() throws IOException {
    rpc.close();
    AuditReport report = audit().run(ForgedLog.of(log));
    assertThat(report.verdict()).isEqualTo(Verdict.COULD_NOT_CHECK);
    assertThat(report.toJson().toString()).doesNotContain(FaultyRpc.API_KEY);
  }

  @Test
  void anEndpointBehindTheServersAnchorCouldNotCheck(@TempDir Path folder) throws Exception {
    ExportFolder export = ForgedLog.of(log).export(folder);
    Files.writeString(
        folder.resolve("anchor.json"), target.toJson().put("size", 6).put("version", 1).toString());
    assertThat(audit().run(export).verdict()).isEqualTo(Verdict.VERIFIED);
    String old = "0x" + Long.toHexString(block(1));
    rpc.on(
        "eth_call",
        (params, real) -> new JsonRpc(TestChain.rpcUrl()).call("eth_call", params.get(0), old));
    AuditReport report = audit().run(export);
    assertThat(report.verdict()).isEqualTo(Verdict.COULD_NOT_CHECK);
    assertThat(report.reason()).contains("shows no anchor of size 6");
  }

  @Test
  void aStalledNodeOfARealChainCouldNotCheck() throws IOException {
    MemoryLog moved = new MemoryLog();
    moved.append(
        new NewAnchorTarget(new AnchorTarget(31_337, MemoryLog.BOB.address(), target.account())));
    moved.append(
        new NewAnchorTarget(new AnchorTarget(10, target.contract(), MemoryLog.BOB.address())));
    rpc.on("eth_chainId", (params, real) -> Json.object().textNode("0xa"));
    Instant head = new ChainReader(TestChain.rpcUrl()).latestBlock().time();
    Function<Instant, Audit> at =
        now ->
            Audit.of(moved.trust())
                .onChain(List.of(rpc.url()))
                .at(Clock.fixed(now, ZoneOffset.UTC));
    assertThat(at.apply(head.plusSeconds(60)).run(ForgedLog.of(moved)).verdict())
        .as("the local chain that it left is not needed")
        .isEqualTo(Verdict.VERIFIED);
    assertThat(at.apply(head.plusSeconds(7200)).run(ForgedLog.of(moved)).reason())
        .contains("behind the chain");
  }
}
