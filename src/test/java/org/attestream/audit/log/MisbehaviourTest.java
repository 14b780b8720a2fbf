package org.attestream.audit.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.attestream.audit.Check;
import org.attestream.audit.Misbehaviour;
import org.attestream.audit.Verdict;
import org.attestream.audit.source.LogSource;
import org.attestream.merkle.MemoryTree;
import org.attestream.merkle.Proofs;
import org.attestream.record.Checkpoint;
import org.attestream.record.FeedName;
import org.attestream.record.Hash;
import org.attestream.record.LogSigner;
import org.attestream.record.Receipt;
import org.attestream.record.RecordId;
import org.attestream.record.TreeHead;
import org.attestream.record.Trust;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MisbehaviourTest {
  private static final FeedName FEED = new FeedName("ships");

  @TempDir Path folder;

  /** Logs that are the same up to {@code fork}, and differ from that entry on. */
  private static MemoryLog log(int size, int fork) {
    MemoryLog log = new MemoryLog();
    log.createFeed(FEED);
    for (int i = 2; i < size; i++) {
      log.advance(i == fork ? 1 : 0);
      log.publish(FEED);
    }
    return log;
  }

  private static Optional<Misbehaviour> find(Receipt receipt, MemoryLog log) {
    MemoryTree tree = new MemoryTree();
    log.entries().forEach(entry -> tree.append(entry.leafHash().bytes()));
    return Misbehaviour.find(receipt, log.checkpoint(log.entries().size()), tree);
  }

  private static boolean holds(Misbehaviour proof, Trust trust) {
    return Misbehaviour.parse(proof.toJson().toString().getBytes(UTF_8)).check(trust).stream()
        .allMatch(check -> check.outcome() == Check.Outcome.PASSED);
  }

  @Test
  void everyForkThatAReceiptCoversIsProven() {
    MemoryLog honest = log(11, -1);
    for (int fork = 2; fork < 11; fork++) {
      for (int size : List.of(11, 16)) {
        MemoryLog forked = log(size, fork);
        for (int id = 0; id < 11; id++) {
          assertThat(
                  holds(
                      find(honest.receipt(new RecordId(id)), forked).orElseThrow(), honest.trust()))
              .isTrue();
        }
      }
    }
    assertThat(
            holds(find(honest.receipt(new RecordId(10)), log(9, 5)).orElseThrow(), honest.trust()))
        .as("a fork that is shorter than the receipt's log")
        .isTrue();
  }

  @Test
  void anHonestProviderCannotBeFramed() {
    MemoryLog later = log(13, -1);
    MemoryTree tree = new MemoryTree();
    later.entries().forEach(entry -> tree.append(entry.leafHash().bytes()));
    for (int id = 0; id < 11; id++) {
      Receipt receipt = log(11, -1).receipt(new RecordId(id));
      assertThat(find(receipt, later)).isEmpty();
      assertThat(find(receipt, log(6, -1))).isEmpty();
      for (int size = 1; size <= 13; size++) {
        List<Hash> path = Proofs.proveConsistency(size, 13, tree).stream().map(Hash::new).toList();
        for (TreeHead prefix :
            List.of(
                later.checkpoint(size).head(),
                new TreeHead(size, Hash.ZERO),
                new TreeHead(size - 1, later.checkpoint(size).head().root()))) {
          assertThat(
                  holds(
                      new Misbehaviour(receipt, later.checkpoint(13), prefix, path), later.trust()))
              .isFalse();
        }
      }
      TreeHead invented = new TreeHead(11, Hash.ZERO);
      Checkpoint unsigned = new LogSigner(later.trust().origin(), new byte[32]).sign(invented);
      assertThat(holds(new Misbehaviour(receipt, unsigned, invented, List.of()), later.trust()))
          .isFalse();
    }
  }

  private AuditReport audit(LogSource source) throws IOException {
    return Audit.of(log(2, -1).trust())
        .withReceipts(folder.resolve("in"), folder.resolve("proofs"))
        .run(source);
  }

  @Test
  void aFolderOfReceiptsIsHeldAgainstTheLog() throws Exception {
    Path inbox = Files.createDirectories(folder.resolve("in/alice"));
    assertThat(audit(ForgedLog.of(log(9, -1))).reason()).contains("holds no receipt");
    Files.writeString(
        inbox.resolve("7.receipt.json"),
        log(8, -1).receipt(new RecordId(7)).toString(),
        StandardCharsets.UTF_16);
    Files.writeString(inbox.resolve("7-day.csv"), "a,b\n");
    assertThat(audit(ForgedLog.of(log(9, -1))).receipts())
        .isEqualTo(new AuditReport.Receipts(1, 1, List.of()));

    AuditReport forked = audit(ForgedLog.of(log(9, 7)));
    assertThat(forked.reason()).contains("entry 7, rule receipt");
    assertThat(
            holds(
                Misbehaviour.parse(Files.readAllBytes(forked.receipts().proofs().get(0))),
                log(2, -1).trust()))
        .isTrue();

    assertThat(audit(ForgedLog.of(log(7, -1))).reason()).contains("rule truncation");
    assertThat(audit(ForgedLog.of(log(7, -1)).export(folder.resolve("old"))).verdict())
        .isEqualTo(Verdict.COULD_NOT_CHECK);

    Files.writeString(
        inbox.resolve("made-up.json"),
        log(8, 7).receipt(new RecordId(7)).toString().replace("data.bin", "date.bin"));
    assertThat(audit(ForgedLog.of(log(9, -1))).verdict())
        .as("a forged receipt accuses nobody")
        .isEqualTo(Verdict.COULD_NOT_CHECK);
  }
}
