package org.attestream.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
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

  private static byte[] later(String json) {
    return json.replace("\"version\":1", "\"version\":2").getBytes(UTF_8);
  }
}
