package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.List;
import org.attestream.http.TestFolder;
import org.attestream.merkle.BadProof;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.Test;

/** A failure here means that a frozen format changed. Change the code back, not the files. */
class GoldenTest {
  private final List<String> lines = Golden.text("entries.jsonl").lines().toList();
  private final Trust trust = Trust.parse(Golden.text("trust.json").getBytes(UTF_8));

  @Test
  void theSameStoryIsWrittenToTheSameBytes() {
    MemoryLog log = Golden.log();
    assertThat(log.entries()).map(Entry::toString).isEqualTo(lines);
    assertThat(log.checkpoint(lines.size())).hasToString(Golden.text("checkpoint"));
    assertThat(CanonicalJson.text(log.trust().toJson()))
        .isEqualTo(canonical(Golden.text("trust.json")));
    assertThat(canonical(Golden.receipt().toString()))
        .isEqualTo(canonical(Golden.text("receipt.json")));
  }

  @Test
  void entriesOfEveryKindAreReadAndTheirSignaturesHold() {
    List<Entry> entries = lines.stream().map(line -> Entry.parse(line.getBytes(UTF_8))).toList();
    assertThat(entries)
        .map(entry -> entry.body().kind())
        .hasSameElementsAs(EnumSet.range(Kind.GENESIS, Kind.DISTRIBUTION));
    assertThat(entries)
        .map(Entry::body)
        .isEqualTo(Golden.log().entries().stream().map(Entry::body).toList());
    for (Entry entry : entries) {
      assertThat(entry.endorsements(new Domain(trust.logKey()), trust.provider()))
          .isNotEmpty()
          .allMatch(e -> e.problem().isEmpty());
      assertThat(entry).hasToString(canonical(entry.toString()));
    }
  }

  @Test
  void theUpgradedStoryIsWrittenToTheSameBytesAndHoldsEveryKind() {
    List<String> upgraded = Golden.text("entries-v2.jsonl").lines().toList();
    List<Entry> entries = Golden.upgradedLog().entries();

    assertThat(entries)
        .map(Entry::toString)
        .isEqualTo(upgraded)
        .startsWith(lines.toArray(String[]::new));
    assertThat(entries).map(entry -> entry.body().kind()).containsOnly(Kind.values());
    assertThat(upgraded)
        .map(line -> Entry.parse(line.getBytes(UTF_8)).body())
        .isEqualTo(entries.stream().map(Entry::body).toList());
  }

  @Test
  void aFoldersSealedHashIsTheProtocolPagesExample() throws Exception {
    // Worked out with Node's crypto module, from that page alone.
    byte[] sealed =
        SealKey.parse("0x" + "01".repeat(32))
            .forFile("./a/b.csv")
            .cipher()
            .doFinal("id,x\n1,2\n".getBytes(UTF_8));
    assertThat(new TestFolder().with("a/b.csv", sealed).hash())
        .hasToString("0xd9411b96f00fea7a1793cab0e36456f401bd87db2f8e2236bbdf47660ca612bb");
  }

  @Test
  void aFilesKeyFollowsFromTheDeliverysKeyAndItsPath() {
    // printf 'attestream-file-key-v2\n./a/b.csv' | openssl dgst -sha256 -mac HMAC -macopt
    // hexkey:0101...
    assertThat(SealKey.parse("0x" + "01".repeat(32)).forFile("./a/b.csv"))
        .hasToString("0xe7f9cc02a869dbad36be9eae8b527d6017df7b79716ce6e7dccc3387ed8055c3");
  }

  @Test
  void theReformattedReceiptProvesItsEntry() throws BadProof {
    Receipt receipt = Receipt.parse(Golden.text("receipt.json").getBytes(UTF_8));
    receipt.proof().check(receipt.entry().leafHash());
    assertThat(receipt.proof().checkpoint().signedBy(trust.logKey())).isTrue();
    assertThat(trust.anchors()).contains(receipt.anchor().target());
  }

  private static String canonical(String json) {
    return CanonicalJson.text(Json.parse(json.getBytes(UTF_8)));
  }
}
