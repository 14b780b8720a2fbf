package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.attestream.rules.MemoryLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The log is append-only, so an entry that could be written and not read back would end it. */
class EntryTest {
  private static final FeedName FEED = new FeedName("ships");
  private static final Nonce NONCE = new Nonce(new byte[32]);

  private static Entry sign(long time, Body body) {
    return Entry.sign(new RecordId(1), time, Hash.ZERO, body, MemoryLog.DOMAIN, MemoryLog.PROVIDER);
  }

  private static JsonNode nested(int depth) {
    return depth == 1 ? Json.object() : Json.object().set("a", nested(depth - 1));
  }

  @Test
  void theDeepestMarkIsReadableInAReceiptAndADeeperOneIsRefused() {
    MemoryLog log = new MemoryLog();
    Receipt receipt = log.receipt(log.append(new Feed(FEED, nested(8))));
    assertThat(Receipt.parse(receipt.toString().getBytes(UTF_8))).isEqualTo(receipt);
    assertThatThrownBy(() -> new Feed(FEED, nested(9))).isInstanceOf(Malformed.class);
  }

  @ParameterizedTest
  @ValueSource(longs = {-1, 1L << 53})
  void aTimeOrSizeThatNoReaderTakesIsNotWritten(long value) {
    assertThatThrownBy(() -> sign(value, new Feed(FEED, Json.object())))
        .isInstanceOf(Malformed.class);
    assertThatThrownBy(() -> new Preparation(FEED, "a", value, Hash.ZERO, NONCE))
        .isInstanceOf(Malformed.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a/b", "a\\b", "a\0", "a\n", "a\ud800"})
  void aBadFileNameIsRefusedBeforeItReachesTheLog(String name) {
    assertThatThrownBy(() -> Preparation.checkName(name)).isInstanceOf(Malformed.class);
  }

  @Test
  void theLargestEntryIsReadAndOneByteMoreIsRefused() {
    IntFunction<Entry> padded = n -> sign(0, new Feed(FEED, Json.object().put("a", "x".repeat(n))));
    int room = Entry.MAX_BYTES - padded.apply(0).bytes().length;
    assertThat(Entry.parse(padded.apply(room).bytes()).bytes()).hasSize(65_535);
    assertThatThrownBy(() -> padded.apply(room + 1)).isInstanceOf(Malformed.class);
  }

  @Test
  void aSecondSpellingOfAnEntryIsRefused() {
    String line = Golden.receipt().entry().toString();
    Address consumer = MemoryLog.ALICE.address();
    for (String other :
        List.of(
            line + "\n",
            line.replace("\"previous\":null,", ""),
            line.replace(consumer.toString(), consumer.checksummed()))) {
      assertThatThrownBy(() -> Entry.parse(other.getBytes(UTF_8)))
          .hasMessageContaining("not in canonical form");
    }
  }

  @Test
  void aLaterFormatVersionIsNamedAndRefused() {
    for (Runnable read :
        List.<Runnable>of(
            () -> Entry.parse(later(Golden.log().entries().get(0).toString())),
            () -> Trust.parse(later(Golden.log().trust().toJson().toString())))) {
      assertThatThrownBy(read::run).isInstanceOf(Malformed.class).hasMessageContaining("version 2");
    }
  }

  @Test
  void aKindIsNotReadWithTheBodyOfItsOtherForm() {
    for (Entry entry : Golden.upgradedLog().entries()) {
      Kind kind = entry.body().kind();
      for (Kind other : Kind.values()) {
        if (other != kind && other.base() == kind.base()) {
          String swapped =
              entry.toString().replace("\"kind\":\"" + kind + '"', "\"kind\":\"" + other + '"');
          assertThatThrownBy(() -> Entry.parse(swapped.getBytes(UTF_8)))
              .hasMessageContaining("its body is that of kind " + kind);
        }
      }
    }
  }

  @Test
  void onlyALaterKindOrVersionInTheKnownEnvelopeIsUnknown() {
    List<Entry> known = Golden.upgradedLog().entries();
    String upgrade = sign(0, new Upgrade(2)).toString();

    assertThat(known).allMatch(entry -> UnknownEntry.parse(entry.bytes()).isEmpty());
    assertThat(unknown(upgrade.replace("\"upgrade\"", "\"lease\"")))
        .get()
        .asString()
        .contains("kind \"lease\"", "update this tool");
    assertThat(unknown(upgrade.replace("\"version\":2", "\"version\":3")))
        .get()
        .asString()
        .contains("version 3");
    assertThat(unknown(upgrade.replace("\"version\":2", "\"version\":1"))).isEmpty();
    assertThat(unknown(upgrade.replace("\"upgrade\"", " \"lease\""))).isEmpty();
    assertThat(unknown(upgrade.replace("\"upgrade\"", "\"lease\",\"more\":1"))).isEmpty();
  }

  private static Optional<String> unknown(String line) {
    return UnknownEntry.parse(line.getBytes(UTF_8)).map(UnknownEntry::explanation);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "two\nlines", "nul\0", "half\ud800"})
  void aBadReasonOrTitleIsRefusedBeforeItReachesTheLog(String text) {
    RecordId id = new RecordId(1);
    assertThatThrownBy(() -> new Withdrawal(FEED, id, text)).isInstanceOf(Malformed.class);
    assertThatThrownBy(() -> new Credit(MemoryLog.ALICE.address(), id, text))
        .isInstanceOf(Malformed.class);
    assertThatThrownBy(() -> new Licence(Hash.ZERO, text)).isInstanceOf(Malformed.class);
  }

  private static byte[] later(String json) {
    return json.replace("\"version\":1", "\"version\":2").getBytes(UTF_8);
  }
}
