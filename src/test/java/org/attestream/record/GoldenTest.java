package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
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
    assertThat(entries).map(entry -> entry.body().kind()).containsOnly(Kind.values());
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
